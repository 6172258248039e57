import { SendrxError } from '../index.js';

/** A sender or an executor broke one of the numbered rules. */
export class RuleViolation extends SendrxError {
  override readonly name = 'RuleViolation' as const;

  /** @param rule The number of the rule. */
  constructor(
    readonly rule: number,
    detail: string,
    options?: ErrorOptions,
  ) {
    super(`Rule ${rule} was broken: ${detail}`, options);
  }
}
