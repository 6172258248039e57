import * as rxjs from 'rxjs';
import * as sendrx from 'sendrx';
import * as sendrxDebug from 'sendrx/debug';
import * as sendrxRxjs from 'sendrx/rxjs';
import * as sendrxTrace from 'sendrx/trace';
import { transform } from 'sucrase';
import type { Lesson } from '../../../samples/course/Bench.js';
import { show } from '../../../samples/course/Transcript.js';
import type { Problem } from '../messages.js';

const FILE: string = 'lesson.ts';
const MODULES: ReadonlyMap<string, object> = new Map<string, object>([
  ['sendrx', sendrx],
  ['sendrx/debug', sendrxDebug],
  ['sendrx/trace', sendrxTrace],
  ['sendrx/rxjs', sendrxRxjs],
  ['rxjs', rxjs],
]);

/** Runs the learner's TypeScript as a module, and gives its exports. Types are removed, not checked. */
export function evaluate(source: string): Lesson {
  // Every line stays where it was, so a stack trace points into the editor.
  const { code } = transform(source, { transforms: ['typescript', 'imports'], disableESTransforms: true });
  const run = globalThis.eval(`(function (require, exports) {${code}\n})\n//# sourceURL=${FILE}`);
  const exports = {};
  run(load, exports);
  return exports as Lesson;
}

/** What to tell the learner of an error, with its line if it came from their code. */
export function problemOf(error: unknown): Problem {
  const { loc, stack } = (error ?? {}) as { loc?: { line?: number }; stack?: unknown };
  const inStack = /lesson\.ts:(\d+)/.exec(String(stack))?.[1];
  return { message: show(error), line: loc?.line ?? (inStack === undefined ? undefined : Number(inStack)) };
}

function load(name: string): object {
  const exports = MODULES.get(name);
  if (exports === undefined)
    throw new Error(`Cannot import "${name}". There are ${[...MODULES.keys()].join(', ')}`);
  // A misspelt import would otherwise be undefined, and fail under a name that the learner never wrote.
  return new Proxy(exports, {
    get(target, key): unknown {
      if (!(key in target) && key !== '__esModule')
        throw new Error(`"${name}" has no export "${String(key)}"`);
      return Reflect.get(target, key);
    },
  });
}
