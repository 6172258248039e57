import fs from 'node:fs';
import path from 'node:path';
import { type Report, type StageInfo, type WatchOptions, watchRuns } from 'sendrx/debug';
import { root, runProgram } from '../support/programs.js';

/** A promise that never settles. */
export const hang = () => new Promise<never>(() => {});

const PRELUDE = [
  "import * as s from 'sendrx';",
  'const hang = () => new Promise(() => {});',
  'async function* rows() { for (let n = 0; n < 1000; n++) yield n; }',
].join(' ');

const folder = path.join(root, 'build/debug');
let programs = 0;

/**
 * Runs a program from a file, in a process of its own. `at('x')` is the place of the line that ends in `// x`, as
 * a report shows it.
 */
export async function runFile(
  code: string,
  { flags = ['--import', 'sendrx/debug/register'], env = {} } = {},
) {
  const name = `${path.basename(expect.getState().testPath!, '.spec.ts')}-${programs++}.mjs`;
  fs.mkdirSync(folder, { recursive: true });
  fs.writeFileSync(path.join(folder, name), PRELUDE + code);
  const at = (mark: string) => {
    const index = code.split('\n').findIndex((line) => line.endsWith(`// ${mark}`));
    if (index < 0) throw new Error(`No line is marked ${mark}`);
    return `${name}:${index + 1}`;
  };
  const result = await runProgram(process.execPath, [...flags, name], { cwd: folder, env });
  return { ...result, at, stderr: result.stderr.replace(/(?<=waited )[\d.]+ m?s/g, '…') };
}

/** Watches for the length of each test, and gives the list that the reports go to. */
export function useWatching(options: WatchOptions = {}) {
  const reports: Report[] = [];
  let stop: () => void;
  const { prepareStackTrace } = Error;
  beforeEach(() => {
    // Jest's source maps would give the library's frames the names of what they call. Users get built files, with no maps.
    Error.prepareStackTrace = (error, calls) => [error, ...calls].join('\n    at ');
    reports.length = 0;
    stop = watchRuns({ stallAfter: Infinity, onReport: (report) => reports.push(report), ...options });
  });
  afterEach(() => {
    stop();
    Error.prepareStackTrace = prepareStackTrace;
  });
  return reports;
}

/** The names in a tree: a stage, followed by its children if it has any. */
export function namesIn({ name, children }: StageInfo): unknown {
  return children.length === 0 ? name : [name, ...children.map(namesIn)];
}
