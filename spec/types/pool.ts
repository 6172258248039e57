import { expectTypeOf } from 'expect-type';
import {
  catchEach,
  defineError,
  empty,
  from,
  just,
  type ManySender,
  noFail,
  type NoneSender,
  type SingleSender,
} from 'sendrx';
import {
  isolate,
  type QueueFullError,
  type TaskContext,
  type TaskPool,
  type WorkerCrashError,
  workerPool,
} from 'sendrx/pool';

interface Tasks {
  hash(this: TaskContext, path: string): Promise<string>;
  add(a: number, b: number): number;
  ping(loudly?: boolean): void;
  rows(file: string): Generator<{ id: number }>;
  lines(file: string): AsyncGenerator<string>;
  shade(index: number, pixels: Uint8Array): void;
  lengths(total: number, word: string): Promise<number>;
  version: string;
}

class NotFound extends defineError('NotFound', () => 'not found') {}
type Own = WorkerCrashError | QueueFullError;

const url = new URL('file:///tasks.js');
const pool = workerPool<Tasks>(url);

// Calls
expectTypeOf(pool.run('hash', ['a'])).toEqualTypeOf<SingleSender<string, Own>>();
expectTypeOf(pool.run('add', [1, 2], { priority: 1, transfer: [] })).toEqualTypeOf<
  SingleSender<number, Own>
>();
expectTypeOf(pool.post('ping')).toBeVoid();
// @ts-expect-error no such task
pool.run('missing');
// @ts-expect-error not a function
pool.run('version');
// @ts-expect-error the arguments are needed
pool.run('hash');
// @ts-expect-error one argument too few
pool.post('add', [1]);
// @ts-expect-error the wrong type
pool.run('hash', [1]);

// Streams
expectTypeOf(pool.stream('rows', ['a'])).toEqualTypeOf<ManySender<{ id: number }, Own>>();
expectTypeOf(pool.stream('lines', ['a'])).toEqualTypeOf<ManySender<string, Own>>();
// @ts-expect-error it returns no iterable
pool.stream('add', [1, 2]);

// map
expectTypeOf(from(['a']).pipe(pool.map('hash'))).toEqualTypeOf<ManySender<string, Own>>();
expectTypeOf(just('a').pipe(pool.map('hash'))).toEqualTypeOf<SingleSender<string, Own>>();
// @ts-expect-error the wrong values
from([1]).pipe(pool.map('hash'));
// @ts-expect-error it needs two arguments
pool.map('add');

// Loops
const sum = { initial: 0, combine: (a: number, b: number) => a + b };
expectTypeOf(pool.forEach('hash', ['a'])).toEqualTypeOf<NoneSender<Own>>();
pool.forEach('shade', { end: 9 }, { args: [new Uint8Array(9)] });
expectTypeOf(pool.reduce('lengths', ['a'], sum)).toEqualTypeOf<SingleSender<number, Own>>();
pool.reduce('add', new Float64Array(2), { initial: 0, combine: (a, b) => a + b });
// @ts-expect-error it needs args
pool.forEach('shade', { end: 9 });
// @ts-expect-error it takes no numbers
pool.forEach('hash', { end: 9 });
// @ts-expect-error the wrong state
pool.reduce('add', [1], { ...sum, initial: '' });

// Declared failures
workerPool<Tasks, NotFound>(url, { errors: [NotFound] })
  .run('hash', ['a'])
  .pipe(
    catchEach({ NotFound: () => empty(), WorkerCrashError: () => empty(), QueueFullError: () => empty() }),
    noFail(),
  );

// Without a type, anything may be called, and nothing is known of the result.
expectTypeOf(workerPool(url).run('any', [1, 'two'])).toEqualTypeOf<SingleSender<unknown, Own>>();
expectTypeOf(workerPool(url).stream('any')).toEqualTypeOf<ManySender<unknown, Own>>();

expectTypeOf(isolate<Tasks>(url).run('add', [1, 2])).toEqualTypeOf<SingleSender<number, Own>>();
export const common: TaskPool<Tasks> = pool;

expectTypeOf(pool.configure({ profile: 'background', numaNode: 0 })).toEqualTypeOf<Promise<void>>();
// @ts-expect-error no such profile
void pool.configure({ profile: 'fast' });
// @ts-expect-error it changes only how threads are scheduled
void pool.configure({ threads: 2 });
