import { checkSender, type CheckSenderOptions, type MakeSender } from 'sendrx/testing';

/** A name (that of an export, and perhaps a remark), how to make it send n values, and what it is exempt from. */
export type Case = [name: string, make: MakeSender, options?: CheckSenderOptions];

export const NONE = { maxValues: 0 };
export const ONE = { minValues: 1, maxValues: 1 };

export const numbers = (count: number) => Array.from({ length: count }, (_, n) => n);

export function testCases(cases: Case[]) {
  for (const [name, make, options] of cases) it(`${name} keeps the rules`, () => checkSender(make, options));
}
