import { runProgram } from '../support/programs.js';

const play = (...args: string[]) =>
  runProgram(process.execPath, ['build/samples/game-loop/main.js', ...args]);

it.each([
  ['200', '20'],
  ['10', '1000'],
])('plays the same fight at %s frames a second and speed %s', async (...args) => {
  const { code, stdout } = await play(...args);
  expect(code).toBe(0);
  expect(stdout.trimEnd().split('\n')).toEqual([
    '1.1 s  The knight strikes: 80 left',
    '1.5 s  The dragon draws breath',
    '2.2 s  The knight strikes: 60 left',
    '2.2 s  The dragon is stunned for a second',
    '3.3 s  The knight strikes: 40 left',
    '3.3 s  Fire sweeps the hall',
    '4.0 s  The dragon draws breath',
    '4.4 s  The knight strikes: 20 left',
    '4.8 s  Fire sweeps the hall',
    '5.5 s  The dragon draws breath',
    '5.5 s  The knight strikes: 0 left',
    '5.5 s  The dragon falls',
  ]);
});

it('explains its arguments', async () => {
  expect(await play('fast')).toMatchObject({ code: 2, stderr: expect.stringContaining('Usage') });
});
