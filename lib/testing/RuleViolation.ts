import { SendrxError } from '../index.js';

/** A sender or an executor broke one of the numbered rules. */
export class RuleViolation extends SendrxError {
  override readonly name = 'RuleViolation' as const;

  /**
   * @param rule The number of the rule.
   * @param detail What was seen.
   */
  constructor(
    readonly rule: number,
    readonly detail: string,
    options?: ErrorOptions,
  ) {
    super(`Rule ${rule} was broken: ${detail}`, options);
  }
}
