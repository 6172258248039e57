import fc from 'fast-check';
import * as rx from 'rxjs';
import * as sx from 'sendrx';

/** What an input does. Times count from its start, and `SYNC` is before the call that starts it has returned. */
export interface Script {
  /**
   * `planned` sets all its timers at the start and `chained` each after the last, so that ties fall both ways.
   * `hot` is a subject that plays from time 0, and `array` sends the values at once and can pause.
   */
  readonly kind: 'planned' | 'chained' | 'hot' | 'array';
  /** Each value, after its gap from the one before. `SYNC` is no gap, on the same stack. */
  readonly steps: readonly (readonly [gap: number, value: number])[];
  readonly ending: 'done' | 'error' | 'never';
  readonly endGap: number;
}

export const SYNC = -1;

// Few and small, so that ties and repeated values are the rule.
const gaps = fc.constantFrom(SYNC, SYNC, 0, 1, 1, 2, 3, 5);

export const scripts: fc.Arbitrary<Script> = fc.record(
  {
    kind: fc.constantFrom('planned', 'chained', 'hot', 'array'),
    steps: fc.array(fc.tuple(gaps, fc.nat(4)), { maxLength: 7 }),
    ending: fc.constantFrom('done', 'done', 'error', 'never'),
    endGap: gaps,
  },
  { noNullPrototype: true },
);

/** Runs `work` after `ms`, and returns what cancels it. */
export type After = (ms: number, work: () => void) => () => void;

/** Plays a script into an observer, and returns what cancels the rest. Both libraries get their inputs from this. */
function play(script: Script, name: string, out: rx.Observer<number>, after: After) {
  const bursts = [{ time: 0, signals: [] as (() => void)[] }];
  const add = (gap: number, signal: () => void) => {
    if (gap !== SYNC) bursts.push({ time: bursts.at(-1)!.time + gap, signals: [] });
    bursts.at(-1)!.signals.push(signal);
  };
  for (const [gap, value] of script.steps) add(gap, () => out.next(value));
  if (script.ending === 'done') add(script.endGap, () => out.complete());
  if (script.ending === 'error') add(script.endGap, () => out.error(`${name} failed`));

  const cancels: (() => void)[] = [];
  let cancelled = false;
  const fire = (index: number) => {
    for (const signal of bursts[index]!.signals) if (!cancelled) signal();
    const next = bursts[index + 1];
    if (script.kind !== 'chained' || next === undefined || cancelled) return;
    cancels.push(after(next.time - bursts[index]!.time, () => fire(index + 1)));
  };
  if (script.kind !== 'chained') {
    bursts.forEach(({ time }, index) => index > 0 && cancels.push(after(time, () => fire(index))));
  }
  fire(0);
  return () => {
    cancelled = true;
    for (const cancel of cancels) cancel();
  };
}

/** The script as a sender. `note` hears when a run of it starts and ends. */
export function asSender(script: Script, name: string, after: After, note: (event: string) => void) {
  if (script.kind === 'array') return sx.from(script.steps.map(([, value]) => value));
  if (script.kind === 'hot') {
    const hot = sx.subject<number>();
    play(script, name, { next: hot.value, error: hot.error, complete: hot.done }, after);
    return hot;
  }
  return sx.manyDeferred<number>((out) => {
    note(`${name} starts`);
    // An error after a stop would be reported as dropped, where RxJS ignores it.
    const error = (reason: unknown) => out.closed || out.error(reason);
    const cancel = play(script, name, { next: out.value, error, complete: out.done }, after);
    return () => (cancel(), note(`${name} ends`));
  });
}

/** The script as an observable. */
export function asObservable(script: Script, name: string, after: After, note: (event: string) => void) {
  if (script.kind === 'array') return rx.from(script.steps.map(([, value]) => value));
  if (script.kind === 'hot') {
    const hot = new rx.Subject<number>();
    play(script, name, hot, after);
    return hot;
  }
  return new rx.Observable<number>((subscriber) => {
    // RxJS starts inputs even for a result that has ended. We do not: see "An input after the ending".
    if (subscriber.closed) return;
    note(`${name} starts`);
    const cancel = play(script, name, subscriber, after);
    return () => (cancel(), note(`${name} ends`));
  });
}
