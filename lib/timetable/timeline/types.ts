import type { ManySender, TimeExecutor } from '../../index.js';

/** Options of {@link timeline}. */
export interface TimelineOptions {
  /** The clock that the items run on. The default is `realTime`. */
  readonly clock?: TimeExecutor | undefined;
  /** What {@link Timeline.serialize} gave: the text, or the bytes of a file that holds it. */
  readonly from?: string | Uint8Array | undefined;
  /** Whether running items have gone on since `from` was saved. By default they resume where they were. */
  readonly countDowntime?: boolean | undefined;
}

/** A timer counts down in ticks, a pulse comes every period, and an alarm rings once. */
export type TimelineItemKind = 'timer' | 'pulse' | 'alarm';

/** Options of {@link Timeline.addTimer}. */
export interface TimerOptions {
  /** The time between ticks. The default is 1,000. */
  readonly resolution?: number | undefined;
  /** Whether it starts again each time that it expires. */
  readonly repeat?: boolean | undefined;
}

/** Options of {@link Timeline.serialize}. */
export interface SerializeOptions {
  /** The kinds of item to save. The default is all. */
  readonly kinds?: readonly TimelineItemKind[] | undefined;
}

/**
 * What an item has done. A timer sends `tick` and `expired`. `count` is how many rounds the item has completed, and
 * `missed` how many of them passed without an event of their own, in a stall or in counted downtime.
 */
export type TimelineEvent =
  | { readonly kind: 'tick'; readonly name: string; readonly remaining: number }
  | { readonly kind: 'expired'; readonly name: string; readonly count: number; readonly missed: number }
  | { readonly kind: 'pulse'; readonly name: string; readonly count: number; readonly missed: number }
  | { readonly kind: 'alarm'; readonly name: string };

/** An item as it was when it was inspected. */
export interface TimelineItem {
  /** What it is. */
  readonly kind: TimelineItemKind;
  /** Its name. */
  readonly name: string;
  /** A finished item stays until it is removed or reset. */
  readonly state: 'running' | 'paused' | 'finished';
  /** The length of a round: a timer's duration, a pulse's period, an alarm's wait. */
  readonly duration: number;
  /** The time between a timer's ticks. */
  readonly resolution: number | undefined;
  /** Whether one round follows another. */
  readonly repeat: boolean;
  /** The time left in this round. */
  readonly remaining: number;
  /** How many rounds it has completed. */
  readonly count: number;
}

/** Named timers, pulses and alarms that can be saved and brought back. Disposing of it closes it. */
export interface Timeline extends Disposable {
  /** The events of all items. A receiver gets those that come after it joins. */
  readonly events: ManySender<TimelineEvent>;
  /** Adds a countdown of `duration`, which ticks on the way. It throws if the name is taken. */
  addTimer(name: string, duration: number, options?: TimerOptions): void;
  /** Adds an item that comes every `period`. It throws if the name is taken. */
  addPulse(name: string, period: number): void;
  /** Adds an item that rings once, `ms` from now. It throws if the name is taken. */
  addAlarm(name: string, ms: number): void;
  /** Stops an item's time. It throws if there is no such item. */
  pause(name: string): void;
  /** Lets a paused item's time go on. It throws if there is no such item. */
  resume(name: string): void;
  /** Starts an item afresh; a paused one stays paused. It throws if there is no such item. */
  reset(name: string): void;
  /** Removes an item, and returns whether there was one. */
  remove(name: string): boolean;
  /** The item of this name, if there is one. */
  inspect(name: string): TimelineItem | undefined;
  /** All items, in the order in which they were added. */
  list(): TimelineItem[];
  /** JSON text from which this and every later release can restore the items. */
  serialize(options?: SerializeOptions): string;
  /** Stops all time and ends `events`. The items can still be inspected and saved, as they were at that moment. */
  close(): void;
}
