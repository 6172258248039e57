import type { TimelineItem, TimelineItemKind } from './types.js';

/** All the kinds of item. */
export const KINDS: readonly TimelineItemKind[] = ['timer', 'pulse', 'alarm'];

/** What an item is, which never changes. */
export type ItemSettings = Pick<TimelineItem, 'kind' | 'name' | 'duration' | 'resolution' | 'repeat'>;

/** How far an item has got. */
export interface ItemProgress extends Pick<TimelineItem, 'state' | 'count'> {
  /** The time since this round began. It is more than the duration if the round's event is overdue. */
  readonly elapsed: number;
  /** The last tick of this round that has been sent. */
  readonly ticks: number;
}

/** All that is needed to bring an item back. */
export type ItemData = ItemSettings & ItemProgress;

/** A rule for a number. Arguments and saved text share them, so whatever can be added can be restored. */
export interface NumberRule {
  readonly expected: string;
  readonly accepts: (value: number) => boolean;
}

/** A length of time that may be zero. */
export const WAIT: NumberRule = {
  expected: 'a finite number of milliseconds, zero or more',
  accepts: (ms) => ms >= 0 && ms < Infinity,
};

/** A length of time that recurs. With a shorter one, the rounds of a long downtime could not be counted exactly. */
export const STEP: NumberRule = {
  expected: 'a finite number of milliseconds, at least 1',
  accepts: (ms) => ms >= 1 && ms < Infinity,
};
