import http from 'node:http';
import { listen } from '../node/fixtures.js';
import { start, until } from '../node/started.js';

const watch = async (server: http.Server) =>
  start(process.execPath, ['build/samples/your-own/main.js', (await listen(server)).url]);

it('prints each change, polls on the beat, and abandons a stalled download when it is stopped', async () => {
  const pages = ['red', 'red', 'green', 'green', 'red'];
  const times: number[] = [];
  const server = http.createServer((_, response) => {
    times.push(performance.now());
    if (pages.length > 0) response.end(pages.shift());
    else response.write('never finished');
  });
  const { child, ended } = await watch(server);
  await until(() => times.length === 6);
  child.kill('SIGTERM');
  expect(await ended).toEqual({ code: 143, stdout: 'red\ngreen\nred\n', stderr: '' });
  // Not five whole beats: a native timer that fires early can let two polls share one.
  expect(times[5]! - times[0]!).toBeGreaterThan(250);
});

it('fails when the connection does', async () => {
  const { ended } = await watch(http.createServer((_, response) => response.destroy()));
  expect(await ended).toEqual({ code: 1, stdout: '', stderr: 'Error: socket hang up\n' });
});
