import { checkExecutor } from 'sendrx/testing';
import { takeUnhandled } from '../support/lostErrors.js';

/** `checkExecutor`, taking the error that it throws on purpose, which would otherwise fail the test. */
export const quietCheckExecutor: typeof checkExecutor = (make, options) =>
  checkExecutor(make, options).finally(() => {
    const isExpected = (error: unknown) => String(error).includes('on purpose');
    expect(takeUnhandled().filter((error) => !isExpected(error))).toEqual([]);
  });
