import { nameOf } from './caption.js';
import { eventsOf, isEnding, isJobEvent, type Recording, type TraceEvent } from './events.js';
import { assignRows } from './rows.js';
import { RowState } from './RowState.js';
import { printable } from './text.js';

/** An entry of the Trace Event Format. `ph` is its type, and times are in microseconds. */
interface ChromeEvent {
  readonly ph: 'M' | 'X' | 'i' | 'C';
  readonly name: string;
  readonly pid: number;
  readonly tid?: number;
  readonly ts?: number;
  dur?: number;
  readonly s?: 't';
  readonly args: object;
}

/**
 * Gives a recording as JSON in Chrome's Trace Event Format, for Perfetto. Runs and executors' work are slices,
 * signals are instants, and demand and the length of each queue are counters.
 *
 * @example
 * ```ts
 * const rec = recorder();
 * await just(1).pipe(trace('one', rec), get);
 * JSON.parse(toChromeTrace(rec)).traceEvents.some(({ name }: { name: string }) => name === 'value 1'); // => true
 * ```
 */
export function toChromeTrace(recording: Recording): string {
  const events = eventsOf('toChromeTrace', recording);
  const { rows, rowOf } = assignRows(events);
  // A clock may start below zero, or so far above it that microseconds lose precision.
  const origin = events[0]?.time ?? 0;
  const microseconds = (time: number): number => Math.round((time - origin) * 1000);
  const end = microseconds(events.at(-1)?.time ?? 0);

  const entries: ChromeEvent[] = [{ ph: 'M', name: 'process_name', pid: 1, args: { name: 'sendrx' } }];
  const tracks = rows.map(({ label }, row) => {
    const tid = row + 2;
    entries.push(
      { ph: 'M', name: 'thread_name', pid: 1, tid, args: { name: printable(label) } },
      { ph: 'M', name: 'thread_sort_index', pid: 1, tid, args: { sort_index: row } },
    );
    return { pid: 1, tid };
  });

  const states = new Map<number, RowState>();
  const slices = new Map<string, ChromeEvent>();
  for (const event of events) {
    const row = rowOf(event);
    const at = { ...tracks[row]!, ts: microseconds(event.time) };

    const name = sliceOf(event);
    if (name !== undefined && !slices.has(name)) {
      const ts = event.kind === 'starting' || event.kind === 'began' ? at.ts : 0;
      slices.set(name, { ph: 'X', name, ...at, ts, dur: end - ts, args: {} });
      entries.push(slices.get(name)!);
    }
    if (isEnding(event) || event.kind === 'finished') slices.get(name!)!.dur = at.ts - slices.get(name!)!.ts!;
    if (event.kind !== 'began' && event.kind !== 'finished') {
      const args = { executor: event.executor && printable(event.executor) };
      entries.push({ ph: 'i', s: 't', name: printable(nameOf(event)), ...at, args });
    }

    if (!states.has(row)) states.set(row, new RowState(event));
    const state = states.get(row)!;
    state.apply(event);
    const [series, level] = isJobEvent(event) ? ['queue', state.queue.size] : ['demand', state.demand];
    if (Number.isFinite(level)) {
      entries.push({ ph: 'C', name: `${printable(event.lane)} ${at.tid}`, ...at, args: { [series]: level } });
    }
  }

  const otherData = { originMs: origin, droppedEvents: recording.dropped ?? 0 };
  // Escaped, so that the JSON can also stand inside a script element.
  return JSON.stringify({ traceEvents: entries, displayTimeUnit: 'ms', otherData }).replaceAll(
    '<',
    '\\u003c',
  );
}

/** The name of the slice that `event` lies in, on its own track. */
function sliceOf(event: TraceEvent): string | undefined {
  if (!isJobEvent(event)) return `run ${event.run}`;
  return event.kind === 'began' || event.kind === 'finished' ? `job ${event.job}` : undefined;
}
