import { SendrxError } from '../index.js';

/** {@link lines} met a line longer than its `maxLength`. */
export class LineTooLongError extends SendrxError {
  override readonly name = 'LineTooLongError' as const;

  /**
   * @param line The line's number, from 1.
   * @param maxLength The limit that it passed.
   */
  constructor(
    readonly line: number,
    readonly maxLength: number,
  ) {
    super(
      `Line ${line} is longer than the maxLength of ${maxLength}: raise it, if the input is meant to be so`,
    );
  }
}

/** {@link lines} met bytes that are not text in its encoding. */
export class InvalidEncodingError extends SendrxError {
  override readonly name = 'InvalidEncodingError' as const;

  /**
   * @param line The line's number, from 1.
   * @param encoding The encoding that was tried.
   * @param advice What to do about it.
   */
  constructor(
    readonly line: number,
    readonly encoding: string,
    advice: string = "set encoding to the input's own, such as 'windows-1252'",
  ) {
    super(`Line ${line} is not valid ${encoding}: ${advice}`);
  }
}
