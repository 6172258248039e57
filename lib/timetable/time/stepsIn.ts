/** How many whole steps from `origin` have been reached by `time`. It agrees with `origin + n * step` to the last bit. */
export function stepsIn(origin: number, step: number, time: number): number {
  const estimate = Math.floor((time - origin) / step);
  if (origin + (estimate + 1) * step <= time) return estimate + 1;
  return origin + estimate * step > time ? estimate - 1 : estimate;
}
