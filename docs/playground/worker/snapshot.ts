import { explain } from 'sendrx/debug';
import type { TraceEvent } from 'sendrx/trace';
import type { Bench } from '../../../samples/course/Bench.js';
import type { Queue, Snapshot } from '../messages.js';

const MOST_EVENTS: number = 300;
const MOST_JOBS: number = 8;

export function snapshotOf({ clock, rec, transcript, ending, isStopping, demand }: Bench): Snapshot {
  const { events, dropped } = rec;
  const latest = events.slice(-MOST_EVENTS);
  const timers = clock.deadlines.map((due) => `at ${Math.round(due)}`);
  return {
    time: clock.now(),
    state: ending?.kind ?? (isStopping ? 'stopping' : 'running'),
    demand,
    hasWork: timers.length > 0,
    recording: { events: latest, dropped: dropped + events.length - latest.length },
    queues: [...executorQueues(events), queue('clock', timers)],
    output: transcript.lines,
    explanation: withoutOwnPlaces(explain()),
  };
}

/** The stages that the playground adds were built in its own script, which the learner cannot see. */
export function withoutOwnPlaces(text: string): string {
  return text.replace(/ \(blob:[^)]*\)/g, '');
}

function executorQueues(events: readonly TraceEvent[]): Queue[] {
  const waiting = new Map<string, Set<number>>();
  for (const event of events.toSorted((a, b) => a.position - b.position)) {
    if (!('job' in event)) continue;
    const jobs = waiting.get(event.lane) ?? new Set();
    waiting.set(event.lane, jobs);
    if (event.kind === 'queued') jobs.add(event.job);
    else jobs.delete(event.job);
  }
  return [...waiting].map(([label, jobs]) =>
    queue(
      label,
      [...jobs].map((job) => `job ${job}`),
    ),
  );
}

function queue(label: string, jobs: readonly string[]): Queue {
  return { label, jobs: jobs.slice(0, MOST_JOBS), length: jobs.length };
}
