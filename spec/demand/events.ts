import fc from 'fast-check';
import * as rx from 'rxjs';
import * as s from 'sendrx';
import { buildOurs, buildTheirs, type Graph } from './graphs.js';

const SUBJECTS = 3;

/** What is done to one of the subjects, `gap` ms after the event before. */
export const events = fc.array(
  fc.record(
    {
      gap: fc.constantFrom(0, 0, 1, 1, 2, 4),
      subject: fc.nat(SUBJECTS - 1),
      kind: fc.constantFrom(...Array<string>(22).fill('value'), 'done', 'error'),
    },
    { noNullPrototype: true },
  ),
  { maxLength: 24, size: 'max' },
);

export type Events = typeof events extends fc.Arbitrary<infer E> ? E : never;

/** When every graph has had time to end. */
export const END = 1000;

/** Schedules the events, after which every subject that has not ended is done. */
function play(list: Events, observers: rx.Observer<number>[], at: (time: number, work: () => void) => void) {
  const open = new Set(observers);
  let time = 1;
  for (const [index, { gap, subject, kind }] of list.entries()) {
    const observer = observers[subject]!;
    if (!open.has(observer)) continue;
    if (kind !== 'value') open.delete(observer);
    at((time += gap), () =>
      kind === 'value'
        ? observer.next(index)
        : kind === 'done'
          ? observer.complete()
          : observer.error(`error ${index}`),
    );
  }
  for (const observer of open) at(++time, () => observer.complete());
}

export const nameOf = (error: unknown) => (error as Error).name ?? error;

/** The values of the graph in RxJS, and then its ending. */
export function theirResult(graph: Graph, list: Events) {
  const scheduler = new rx.VirtualTimeScheduler(undefined, END);
  const subjects = Array.from({ length: SUBJECTS }, () => new rx.Subject<number>());
  const result: unknown[] = [];
  play(list, subjects, (time, work) => scheduler.schedule(work, time));
  buildTheirs(graph, { scheduler, source: (n) => subjects[n % SUBJECTS]! }).subscribe({
    next: (value) => result.push(value),
    error: (error) => result.push(nameOf(error)),
    complete: () => result.push('done'),
  });
  scheduler.flush();
  return result;
}

/** The graph as a sender, over subjects whose events are waiting on `clock`. */
export function ourGraph(graph: Graph, list: Events) {
  const clock = s.virtualTime();
  const subjects = Array.from({ length: SUBJECTS }, () => s.subject<number>());
  const seen = { errorWaited: false };
  const observers = subjects.map(({ value, error, done }) => ({ next: value, error, complete: done }));
  play(list, observers, (time, work) => clock.executeAt(time, work));
  const sender = buildOurs(graph, {
    source: (n) => subjects[n % SUBJECTS]!,
    errorWaits: () => (seen.errorWaited = true),
  });
  return { clock, sender, seen };
}
