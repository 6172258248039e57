import { match } from 'ts-pattern';
import type { TimedSignal } from './probe.js';

const MOST_LINES: number = 20;

/** Signals as indented lines with their times. A long list keeps those near index `focus`, and the last. */
export function listSignals(
  signals: readonly TimedSignal<unknown>[],
  show: (value: unknown) => string,
  focus: number = 0,
): string {
  if (signals.length === 0) return '  nothing';
  const line = (signal: TimedSignal<unknown>): string =>
    `  at ${signal.time} ms: ${match(signal)
      .with({ kind: 'value' }, ({ value }) => `value ${show(value)}`)
      .with({ kind: 'error' }, ({ error }) => `error ${show(error)}`)
      .otherwise(({ kind }) => kind)}`;
  const gap = (count: number): string[] => (count > 0 ? [`  (${count} more)`] : []);
  const last = signals.length - 1;
  const start = Math.max(0, Math.min(focus - MOST_LINES / 2, last - MOST_LINES));
  const end = Math.min(start + MOST_LINES, last);
  return [
    ...gap(start),
    ...signals.slice(start, end).map(line),
    ...gap(last - end),
    line(signals[last]!),
  ].join('\n');
}
