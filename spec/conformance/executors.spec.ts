import * as sx from 'sendrx';
import { shuffled } from 'sendrx/testing';
import { quietCheckExecutor as checkExecutor } from '../testing/quietCheckExecutor.js';

type Make = (clock: sx.VirtualTime) => sx.Executor;

const bases: Record<string, Make> = {
  trampoline: () => sx.trampoline,
  microtask: () => sx.microtask,
  eventLoop: () => sx.eventLoop,
  realTime: () => sx.realTime,
  virtualTime: (clock) => clock,
};

const keepsAll = { ordered: true, keepsAsyncContext: true };

it.each(
  Object.entries({
    ...bases,
    animationFrame: () => sx.animationFrame,
    'a virtualTime of its own': () => sx.virtualTime(),
  }),
)('%s keeps the rules', (_name, make) => checkExecutor(make, keepsAll));

it('inline keeps the rules, but for nesting: that is its purpose', () =>
  checkExecutor(() => sx.inline, { keepsAsyncContext: true, skip: [7] }));

describe.each(
  Object.entries({ ...bases, inline: () => sx.inline, shuffled: () => shuffled(sx.microtask, 1) }),
)('on top of %s', (name, base) => {
  it('strand keeps the rules', () => checkExecutor((clock) => sx.strand(base(clock)), keepsAll));

  it('priorityExecutor keeps the rules', async () => {
    await checkExecutor((clock) => sx.priorityExecutor(base(clock)), keepsAll);
    await checkExecutor((clock) => sx.priorityExecutor(base(clock)).at(-3), keepsAll);
  });

  // Its order is that of the executor below, and a shuffled clock gives up the order of submission.
  const skip = name === 'shuffled' ? [6, 10] : name === 'inline' ? [6, 7] : [];
  it('withTime keeps the rules', async () => {
    await checkExecutor((clock) => sx.withTime(base(clock), clock), { ...keepsAll, skip });
    await checkExecutor((clock) => sx.withTime(base(clock)), { ...keepsAll, skip });
  });

  it('shuffled keeps the rules', async () => {
    await checkExecutor((clock) => ({ execute: shuffled(base(clock), 7).execute }), {
      keepsAsyncContext: true,
    });
    await checkExecutor((clock) => shuffled(base(clock), 7), { skip: [10] });
  });
});
