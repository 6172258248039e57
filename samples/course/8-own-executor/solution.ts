import {
  type Executor,
  inline,
  just,
  type ManySender,
  merge,
  on,
  type TimeExecutor,
} from 'sendrx';
import type { Recorder } from 'sendrx/trace';

// Saves work up, and runs at most two jobs in each frame.
function frames(clock: TimeExecutor): Executor {
  const waiting = new Set<{ work: () => void }>();
  let isFrameComing = false;

  function askForFrame(): void {
    if (isFrameComing || waiting.size === 0) return;
    isFrameComing = true;
    clock.executeAt(clock.now() + 1000, () => {
      for (const job of [...waiting].slice(0, 2)) {
        if (waiting.delete(job)) inline.execute(job.work);
      }
      isFrameComing = false;
      askForFrame();
    });
  }

  return {
    execute(work) {
      const job = { work };
      waiting.add(job);
      askForFrame();
      return { cancel: () => void waiting.delete(job) };
    },
  };
}

export function sender(
  rec: Recorder,
  clock: TimeExecutor,
): ManySender<string> {
  const painter = rec.executor('frames', frames(clock));
  return merge(
    ['sky', 'sea', 'boat'].map((layer) =>
      just(layer).pipe(on(painter)),
    ),
  );
}
