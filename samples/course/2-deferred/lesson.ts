import {
  catchError,
  concat,
  from,
  just,
  type ManySender,
  retry,
  task,
  type TimeExecutor,
} from 'sendrx';
import { type Recorder, trace } from 'sendrx/trace';

export function sender(
  rec: Recorder,
  clock: TimeExecutor,
): ManySender<string> {
  // A server that is busy for its first second and a half.
  function call(name: string): Promise<string> {
    console.log(`${name} calls`);
    return new Promise((resolve, reject) => {
      clock.executeAt(clock.now() + 500, () => {
        if (clock.now() < 1500) reject('busy');
        else resolve('hello');
      });
    });
  }

  const eager = from(call('eager'));
  const deferred = task(() => call('deferred'));
  console.log('both are built');

  return concat([
    eager.pipe(
      trace('eager', rec),
      retry({ count: 2 }),
      catchError(() => just('gave up')),
    ),
    deferred.pipe(trace('deferred', rec), retry({ count: 2 })),
  ]);
}
