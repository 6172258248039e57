export const increment = (n) => n + 1;

export const advance = ({ n }) => ({ n: n + 1 });

/** Some tens of milliseconds of arithmetic. */
export function churn(seed) {
  let state = seed;
  for (let step = 0; step < 2e7; step++) state = (Math.imul(state, 1664525) + 1013904223) | 0;
  return state;
}
