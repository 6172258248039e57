// Node's own way of reading lines, as a peer in the one job that it can do.
import { once } from 'node:events';
import { createReadStream, createWriteStream } from 'node:fs';
import { createInterface } from 'node:readline';
import { finished } from 'node:stream/promises';
import { isPaid, toInvoiceLine } from '../work.js';

export const jobs = {
  async jsonLines(input, output) {
    const file = createWriteStream(output);
    for await (const line of createInterface({ input: createReadStream(input), crlfDelay: Infinity })) {
      const order = JSON.parse(line);
      if (isPaid(order) && !file.write(toInvoiceLine(order))) await once(file, 'drain');
    }
    await finished(file.end());
  },
};
