/// <reference lib="esnext.disposable" preserve="true" />

/**
 * Timed and repeating work on any clock, and named timers that can be saved.
 *
 * @module sendrx/timetable
 */

export { timetable } from './table/timetable.js';
export type {
  Timetable,
  TimetableOptions,
  Planner,
  TimedTask,
  TaskContext,
  TaskHandle,
  TaskFailure,
  TimedTaskOptions,
  RepeatOptions,
  EveryOptions,
  CronOptions,
  ShutdownOptions,
} from './table/types.js';
export { cron } from './cron.js';
export { timeline } from './timeline/timeline.js';
export type {
  Timeline,
  TimelineOptions,
  TimelineEvent,
  TimelineItem,
  TimelineItemKind,
  TimerOptions,
  SerializeOptions,
} from './timeline/types.js';
export { ClosedError, TimelineFormatError } from './errors.js';
