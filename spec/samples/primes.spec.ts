import { runProgram } from '../support/programs.js';

const run = (file: string, ...args: string[]) =>
  runProgram(process.execPath, [`build/samples/primes/${file}`, ...args]);

it.each([
  [0, 0],
  [3, 1],
  [10_000_000, 664_579],
])('counts the primes below %d on threads', async (limit, count) => {
  const stdout = `There are ${count} primes below ${limit}.\n`;
  expect(await run('main.js', String(limit))).toEqual({ code: 0, stdout, stderr: '' });
});

it.each([[['main.js', 'many']], [['worker.js']]])('explains its use, given %j', async ([file, ...args]) => {
  expect(await run(file!, ...args)).toEqual({
    code: 2,
    stdout: '',
    stderr: expect.stringMatching(/^Usage: /),
  });
});
