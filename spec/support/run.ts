import {
  finalize,
  defer,
  type Sender,
  type VirtualTime,
  virtualTime,
  noneDeferred,
  timer,
  using,
} from 'sendrx';
import { probe, type ProbeOptions } from 'sendrx/testing';

/** Resolves once every promise that can settle without I/O or time has. */
export const promisesSettled = () => new Promise<void>((resolve) => setImmediate(resolve));

/** Runs a sender under the rule checker, on virtual time, to its ending. It asks for everything unless told otherwise. */
export async function run<T>(sender: Sender<T, unknown>, options: ProbeOptions<T> = {}) {
  const probed = probe(sender, { request: Infinity, ...options });
  await probed.clock.run(noneDeferred((out) => void probed.finished.then(out.done, out.error)));
  return probed;
}

/** As `run`, asking for one value at a time from outside the callback. */
export const runSlowly = <T>(sender: Sender<T, unknown>, options: ProbeOptions<T> = {}) =>
  run(sender, { request: 1, onValue: (_value, up) => queueMicrotask(() => up.request(1)), ...options });

/** The values of a sender that must be done, and must send the same ones under full and under slow demand. */
export async function valuesOf<T>(sender: Sender<T, unknown>) {
  const [fast, slow] = [await run(sender), await runSlowly(sender)];
  expect(fast.ending).toEqual({ kind: 'done' });
  expect(slow.signals).toEqual(fast.signals);
  return fast.values;
}

/** The error of a sender that must fail. */
export async function errorOf(sender: Sender<unknown, unknown>) {
  const { ending } = await run(sender);
  if (ending?.kind !== 'error') throw new Error(`Expected an error, but the ending was ${ending?.kind}`);
  return ending.error;
}

/** Each signal as `[time, value]`, or `[time, 'done']` and the like. */
export async function timeline(sender: Sender<unknown, unknown>, clock: VirtualTime = virtualTime()) {
  const { signals } = await run(sender, { clock });
  return signals.map((signal) => [signal.time, signal.kind === 'value' ? signal.value : signal.kind]);
}

/** An endless generator that counts how far it was read. */
export function counted() {
  const state = { reads: 0, closed: false };
  function* numbers() {
    try {
      for (;;) yield state.reads++;
    } finally {
      state.closed = true;
    }
  }
  async function* asyncNumbers() {
    yield* numbers();
  }
  return Object.assign(state, { numbers, asyncNumbers });
}

/** Wraps senders in resources whose opening and closing are logged. Closing takes `closeMs` of the run's time. */
export function resources(closeMs = 0) {
  const log: string[] = [];
  let open = 0;
  const around = <T>(name: unknown, inner: Sender<T, unknown>) =>
    using(
      () => void (open++, log.push(`open ${name}`)),
      () => inner,
      () => {
        const close = () => void (open--, log.push(`close ${name}`));
        return closeMs === 0 ? close() : defer(() => timer(closeMs)).pipe(finalize(close));
      },
    );
  return { log, around, isCleanedUp: () => open === 0 };
}
