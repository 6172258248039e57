import { once } from 'node:events';
import http from 'node:http';
import { listen } from '../node/fixtures.js';
import { start } from '../node/started.js';

const BACKSPACE = '\x7f';

async function searchBox() {
  const queries: string[] = [];
  const server = http.createServer((request, response) => {
    const query = new URL(request.url!, 'http://127.0.0.1').searchParams.get('q')!;
    queries.push(query);
    if (query === 'slow') return;
    response.writeHead(query === 'bad' ? 500 : 200).end(JSON.stringify([`${query}!`]));
  });
  const program = start(process.execPath, ['build/samples/type-ahead/main.js', (await listen(server)).url]);
  return { ...program, server, queries, keyboard: program.child.stdin };
}

it('sends one request for a burst of keys, and finishes it after the input has ended', async () => {
  const { keyboard, ended, queries } = await searchBox();
  keyboard.end(`r&d éx${BACKSPACE}`);
  expect(await ended).toMatchObject({ code: 0, stdout: 'r&d é: ["r&d é!"]\n' });
  expect(queries).toEqual(['r&d é']);
});

it('does not ask again for what it has just shown', async () => {
  const { keyboard, printed, ended, queries } = await searchBox();
  keyboard.write('a');
  await printed('a!');
  keyboard.end(`b${BACKSPACE} `);
  await ended;
  expect(queries).toEqual(['a']);
});

it('aborts a search that a newer one has overtaken', async () => {
  const { keyboard, server, ended } = await searchBox();
  keyboard.write('slow');
  const [, overtaken] = await once(server, 'request');
  keyboard.write('er');
  await once(overtaken, 'close');
  keyboard.end();
  expect(await ended).toMatchObject({ code: 0, stdout: 'slower: ["slower!"]\n' });
});

it('goes on after a search that fails', async () => {
  const { keyboard, printed, ended } = await searchBox();
  keyboard.write('bad');
  await printed('500');
  keyboard.end('ge');
  expect(await ended).toMatchObject({ code: 0, stdout: 'bad: Error: status 500\nbadge: ["badge!"]\n' });
});

it('leaves at the Ctrl-C key, in the middle of a search', async () => {
  const { keyboard, server, ended } = await searchBox();
  keyboard.write('slow');
  await once(server, 'request');
  keyboard.write('\x03');
  expect(await ended).toMatchObject({ code: 130, stdout: '' });
});
