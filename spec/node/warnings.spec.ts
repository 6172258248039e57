import { PassThrough } from 'node:stream';
import { just, toReadableStream } from 'sendrx';
import { exec, fromReadable, lines, toReadable, writeTo } from 'sendrx/node';
import { runModule } from '../support/programs.js';
import { takeWarnings } from '../support/warnings.js';

it.each<[string, string, (options: object) => unknown]>([
  ['fromReadable', 'destroy', (options) => fromReadable(new PassThrough(), options)],
  ['writeTo', 'stopGrace', (options) => writeTo(new PassThrough(), options)],
  ['toReadable', 'objectMode', (options) => toReadable(just(1), options)],
  ['toReadableStream', 'highWaterMark', (options) => toReadableStream(just(1), options)],
  ['lines', 'maxLength', (options) => lines(options)],
  ['exec', 'maxBuffer', (options) => exec('true', [], options)],
])('%s warns once of a misspelt %s', (caller, name, call) => {
  for (const key of [name, `${name}x`, `${name}x`]) call({ [key]: undefined });
  expect(takeWarnings()).toEqual([`${caller} ignores the option "${name}x". Did you mean "${name}"?`]);
});

it('runMain warns of a misspelt option', async () => {
  const program = `import { just } from 'sendrx'; import { runMain } from 'sendrx/node';
    runMain(just(1), { stacks: true });`;
  expect((await runModule(program)).stderr).toContain('runMain ignores the option "stacks"');
});
