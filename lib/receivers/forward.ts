import type { FullReceiver, Handlers } from '../concepts/receiver.js';
import { reportUnhandled } from '../errors/hooks.js';
import { warnOfUnknownHandlers } from '../errors/warnings.js';
import { checkHandlers } from './checkHandlers.js';

/**
 * A receiver that passes every signal on to `out`, except those in `overrides`.
 *
 * @example
 * ```ts
 * const double = operator<number>((out) => forward(out, { value: (n) => out.value(n * 2) }));
 * await just(21).pipe(double, get); // => 42
 * ```
 */
export function forward<In, Out = In>(out: Handlers<Out>, overrides: Handlers<In> = {}): FullReceiver<In> {
  checkHandlers('forward', 'out', out);
  checkHandlers('forward', 'overrides', overrides);
  warnOfUnknownHandlers('forward', overrides);
  const pick = <K extends keyof Handlers<In>>(key: K): Handlers<In>[K] =>
    ((overrides[key] as Handler | undefined)?.bind(overrides) ??
      (out[key] as Handler | undefined)?.bind(out)) as Handlers<In>[K];
  return {
    starting: pick('starting') ?? ((up) => up.request(Infinity)),
    value: pick('value') ?? ignore,
    done: pick('done') ?? ignore,
    error: pick('error') ?? reportUnhandled,
    stopped: pick('stopped') ?? ignore,
  };
}

type Handler = (argument: never) => void;

function ignore(): void {}
