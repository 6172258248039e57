import { SendrxError } from '../index.js';

/** Work was given to a timetable after `shutdown`, or a timeline was changed after `close`. */
export class ClosedError extends SendrxError {
  override readonly name = 'ClosedError' as const;
}

/** A saved timeline cannot be restored. No part of it has been. */
export class TimelineFormatError extends SendrxError {
  override readonly name = 'TimelineFormatError' as const;

  /**
   * @param problem What is wrong.
   * @param field Where it is wrong, such as `items[2].duration`, unless the text as a whole is.
   */
  constructor(
    problem: string,
    readonly field?: string,
    options?: ErrorOptions,
  ) {
    super(`Cannot restore the timeline: ${field ?? 'the text'} ${problem}`, options);
  }
}
