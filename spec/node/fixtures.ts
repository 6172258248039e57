import { once } from 'node:events';
import fs from 'node:fs';
import type { AddressInfo, Server } from 'node:net';
import os from 'node:os';
import path from 'node:path';

const afterwards: (() => unknown)[] = [];

afterEach(async () => {
  for (const undo of afterwards.splice(0).reverse()) await undo();
});

/** A new directory that lasts as long as the test. */
export function scratchDirectory() {
  const directory = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'sendrx-')));
  afterwards.push(() => fs.rmSync(directory, { recursive: true, force: true }));
  return directory;
}

/** Listens on loopback for as long as the test lasts. */
export async function listen(server: Server) {
  server.on('connection', (socket) => afterwards.push(() => socket.destroy()));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  afterwards.push(() => server.close());
  const { port } = server.address() as AddressInfo;
  return { port, url: `http://127.0.0.1:${port}` };
}

/** A stream's `destroy` that takes a turn of the event loop, and then reports `failure` if there is one. */
export const slowDestroy =
  (failure?: Error) => (error: Error | null, callback: (error: Error | null) => void) =>
    void setImmediate(callback, failure ?? error);
