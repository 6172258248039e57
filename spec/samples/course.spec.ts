import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { root, runProgram } from '../support/programs.js';

const sample = (file: string, ...args: string[]) =>
  runProgram(process.execPath, [`build/samples/course/${file}.js`, ...args]);

/** What each lesson and its solution print, as `time text`. */
const OUTPUT = {
  '1-receivers': {
    lesson: ['1000 3', '2000 2', '3000 1', '3000 lift-off'],
    solution: ['1000 3', '2000 2', '3000 abort: Error: fuel leak'],
  },
  '2-deferred': {
    lesson: [
      '0 eager calls',
      '0 both are built',
      '500 value gave up',
      '500 deferred calls',
      '1000 deferred calls',
      '1500 value hello',
      '1500 done',
    ],
    solution: [
      '0 both are built',
      '0 eager calls',
      '500 eager calls',
      '1000 eager calls',
      '1500 value hello',
      '1500 deferred calls',
      '2000 value hello',
      '2000 done',
    ],
  },
  '3-cardinality': {
    lesson: [
      '0 none single many',
      '1000 value hello',
      '1500 value 0',
      '2000 value 1',
      '2500 value 2',
      '2500 done',
    ],
    solution: ['0 none single single', '1000 value hello', '2500 value [0,1,2]', '2500 done'],
  },
  '4-executors': {
    lesson: [
      '0 read 2 on worker',
      '0 squared to 4 on worker',
      '0 read 3 on worker',
      '0 squared to 9 on worker',
      '0 value 4',
      '0 value 9',
      '0 done',
    ],
    solution: [
      '0 read 2 on worker',
      '0 read 3 on worker',
      '0 squared to 4 on screen',
      '0 value 4',
      '0 squared to 9 on screen',
      '0 value 9',
      '0 done',
    ],
  },
  '5-time': {
    lesson: ['1400 value sen', '2300 value sendrx', '2300 done'],
    solution: ['3300 value results for sendrx', '3300 done'],
  },
  '6-demand': { lesson: ['0 2', '0 4'], solution: ['0 2', '0 4', '0 6', '0 8', '0 stopped'] },
  '7-stopping': {
    lesson: [
      '0 near is open',
      '0 far is open',
      '2000 near is closed',
      '2000 value near',
      '2500 far is closed',
      '2500 done',
    ],
    solution: [
      '0 near is open',
      '0 far is open',
      '1500 near is closed',
      '1500 far is closed',
      '1500 value cached',
      '1500 done',
    ],
  },
  '8-own-executor': {
    lesson: ['1000 value sky', '1000 value sea', '1000 value boat', '1000 done'],
    solution: ['1000 value sky', '1000 value sea', '2000 value boat', '2000 done'],
  },
};

describe.each(Object.entries(OUTPUT))('lesson %s', (name, parts) => {
  it.each(Object.entries(parts))('prints what its %s should, and then the lanes', async (part, expected) => {
    const { code, stdout, stderr } = await sample('main', name[0]!, part);
    const [output, lanes] = stdout.split('\n\n');
    expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
    expect(output!.split('\n').map((line) => line.trim().replace(' ms ', ''))).toEqual(expected);
    expect(lanes).toMatch(/^receiver +○/m);
  });
});

it.each([[[]], [['9']], [['1', 'answer']]])('lists the lessons when it is run with %j', async (args) => {
  const { code, stderr } = await sample('main', ...args);
  expect(code).toBe(2);
  expect(stderr).toContain(`Lessons: ${Object.keys(OUTPUT).join(', ')}\n`);
});

it('has pages and diagrams that are true to the samples (if not: npm run course)', async () => {
  const fresh = fs.mkdtempSync(path.join(os.tmpdir(), 'sendrx-course-'));
  const contents = (folder: string) =>
    fs
      .readdirSync(folder)
      .filter((file) => /^\d/.test(file))
      .map((file) => [file, fs.readFileSync(path.join(folder, file), 'utf8')]);
  try {
    expect(await sample('pages', fresh)).toMatchObject({ code: 0, stderr: '' });
    expect(contents(path.join(root, 'docs/course'))).toEqual(contents(fresh));
  } finally {
    fs.rmSync(fresh, { recursive: true });
  }
});
