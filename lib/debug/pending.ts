import type { PoolCall } from '../concepts/watcher.js';
import type { Deadline, PendingPromise, StageRecord } from './StageRecord.js';
import { showDuration, showValue } from './words.js';

const MOST_LISTED: number = 10;

/** What a stage waits for besides its children, in words. */
export function pendingIn(record: StageRecord): string[] {
  return [
    ...[...(record.parts?.promises ?? [])].slice(0, MOST_LISTED).map(showPromise),
    ...record.calls.slice(0, MOST_LISTED).map(showCall),
    ...record.deadlines.slice(0, MOST_LISTED).map(showDeadline),
  ].slice(0, MOST_LISTED);
}

/** A promise, by the value that it was made for. */
export function showPromise({ value }: PendingPromise): string {
  return value.length === 0 ? 'promise' : `promise for ${showValue(value[0])}`;
}

/** A call to a pool, by its task and its description. */
export function showCall({ call: { name, description } }: PoolCall): string {
  return `call of ${showValue(name)}${description && description !== name ? ` (${showValue(description)})` : ''}`;
}

/** An alarm, by when it is due on its own clock. */
export function showDeadline({ clock, time }: Deadline): string {
  return clock === undefined ? 'job on an executor' : `timer due in ${showDuration(time! - clock.now())}`;
}
