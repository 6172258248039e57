import { virtualTime } from 'sendrx';

/**
 * Runs `test` on a simulated platform, whose timers fire `skew` ms late (or early) and, like the real ones, at once
 * when given more than 2^31 - 1 ms. The test moves the platform's time through the clock that it is given.
 */
export function onNativeTimers(skew: number, test: (platform: ReturnType<typeof virtualTime>) => void) {
  const platform = virtualTime();
  const real = { setTimeout, clearTimeout };
  const now = jest.spyOn(performance, 'now').mockImplementation(() => platform.now());
  Object.assign(globalThis, {
    setTimeout: (callback: () => void, ms: number) =>
      platform.executeAt(
        platform.now() + (ms < 2 ** 31 ? Math.max(Math.trunc(ms) + skew, 0.25) : 1),
        callback,
      ),
    clearTimeout: (timer: { cancel(): void }) => timer.cancel(),
  });
  try {
    test(platform);
  } finally {
    Object.assign(globalThis, real);
    now.mockRestore();
  }
}
