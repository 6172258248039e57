import { SendrxError } from '../index.js';

/** What happened in {@link marbles} is not what a diagram says. */
export class MarbleMismatch extends SendrxError {
  override readonly name = 'MarbleMismatch' as const;

  /**
   * @param expected The signals, or the subscriptions, of the diagram.
   * @param actual Those that were seen.
   */
  constructor(
    message: string,
    readonly expected: readonly object[],
    readonly actual: readonly object[],
  ) {
    super(message);
  }
}
