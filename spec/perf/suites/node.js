// sendrx/node: the memory that 1 GB through a slow writer takes, and the speed of lines() beside Node's readline.
import assert from 'node:assert/strict';
import { createInterface } from 'node:readline';
import { Readable, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { count, get, map, range } from 'sendrx';
import { fromReadable, lines, toReadable, writeTo } from 'sendrx/node';
import { figure, median, printTable, verdict } from '../report.js';

const MB = 2 ** 20;
const CHUNK = 64 * 1024;
const CHUNKS = 2 ** 30 / CHUNK;
const FLAT_MB = 8;

function liveMemory() {
  // Twice, because dead buffers are freed in the background until the next collection.
  globalThis.gc();
  globalThis.gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

/** Sends `chunks` new buffers to a writer that takes a turn of the event loop over each. The source never waits. */
async function growthOf(copy, chunks) {
  const before = liveMemory();
  let [made, written, peak] = [0, 0, before];
  const next = () => (made++, Buffer.alloc(CHUNK, 'a'));
  const source = new Readable({ read: () => source.push(made < chunks ? next() : null) });
  const slowWriter = new Writable({
    write(chunk, _encoding, callback) {
      written += chunk.length;
      if (written % (32 * MB) === 0) peak = Math.max(peak, liveMemory());
      setImmediate(callback);
    },
  });
  await copy({ source, sender: range(0, chunks).pipe(map(next)) }, slowWriter);
  assert.equal(written, chunks * CHUNK);
  return (peak - before) / MB;
}

const ours = {
  'fromReadable, writeTo': ({ source }, writer) => fromReadable(source).pipe(writeTo(writer), get),
  'toReadable, pipeline': ({ sender }, writer) => pipeline(toReadable(sender, { objectMode: false }), writer),
};
const memoryRows = [];
for (const [name, copy] of Object.entries(ours)) {
  const growth = await growthOf(copy, CHUNKS);
  memoryRows.push([name, '1 GB', figure(growth), verdict(growth < FLAT_MB)]);
}
const nodeAlone = await growthOf(({ source }, writer) => pipeline(source, writer), CHUNKS);
memoryRows.push(["Node's pipeline alone", '1 GB', figure(nodeAlone), '']);
// The control: it shows that this measurement does see a copy that ignores backpressure.
const heedless = ({ sender }, writer) =>
  new Promise((resolve) =>
    sender.submit({ value: (chunk) => writer.write(chunk), done: () => writer.end(resolve) }),
  );
memoryRows.push(['write() with no backpressure', '256 MB', figure(await growthOf(heedless, CHUNKS / 4)), '']);
printTable(
  ['Through a slow writer', 'Data', 'Peak growth of heap and buffers, MB', `Under ${FLAT_MB} MB`],
  memoryRows,
);

const LINES = 500_000;
const log = Buffer.from(
  Array.from({ length: LINES }, (_, n) => `${n} GET /café/menu?page=${n % 97} 200 OK\n`).join(''),
);
function* chunksOfLog() {
  for (let at = 0; at < log.length; at += CHUNK) yield log.subarray(at, at + CHUNK);
}

const counters = {
  'lines()': (input) => fromReadable(input).pipe(lines(), count(), get),
  "readline, 'line' events": (input) =>
    new Promise((resolve) => {
      let seen = 0;
      createInterface({ input, crlfDelay: Infinity })
        .on('line', () => seen++)
        .on('close', () => resolve(seen));
    }),
  'readline, for await': async (input) => {
    let seen = 0;
    for await (const line of createInterface({ input, crlfDelay: Infinity })) if (line) seen++;
    return seen;
  },
};
const times = Object.keys(counters).map(() => []);
for (let round = 0; round < 7; round++) {
  for (const [index, countLines] of Object.values(counters).entries()) {
    const start = performance.now();
    assert.equal(await countLines(Readable.from(chunksOfLog(), { objectMode: false })), LINES);
    times[index].push(performance.now() - start);
  }
}
printTable(
  ['Counting lines', 'Million lines a second', 'Time, as a multiple of lines()'],
  Object.keys(counters).map((name, index) => [
    name,
    figure(LINES / median(times[index]) / 1000),
    figure(median(times[index]) / median(times[0])),
  ]),
);
