// Measures libraries in turn. CASES and REGIMES narrow it, as lists with commas; ROUNDS sets how often each is measured.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const regimes = process.env.REGIMES?.split(',') ?? ['fresh', 'warmed'];
const rounds = Number(process.env.ROUNDS ?? 3);

/** The names of those `cases` that are to be measured. */
export const chosenFrom = (cases) =>
  Object.keys(cases).filter((name) => process.env.CASES?.split(',').includes(name) ?? true);

export const geometricMean = (ratios) =>
  Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);

function measure(library, regime, names) {
  const script = fileURLToPath(new URL('./measure.js', import.meta.url));
  return JSON.parse(
    execFileSync(process.execPath, ['--expose-gc', script, library, regime, ...names], { encoding: 'utf8' }),
  );
}

/**
 * Takes the names of the cases that each library offers. Gives each case's median time in its fastest round, by
 * library: a shared host only ever slows a round down.
 */
export function compare(offered, regime) {
  const libraries = Object.keys(offered);
  const times = {};
  for (let round = 0; round < rounds; round++) {
    // The order turns round between rounds, and between regimes.
    for (const library of (round + regimes.indexOf(regime)) % 2 ? libraries.toReversed() : libraries) {
      const batches = regime === 'fresh' ? offered[library].map((name) => [name]) : [offered[library]];
      for (const batch of batches.filter(({ length }) => length > 0)) {
        for (const [name, ms] of Object.entries(measure(library, regime, batch))) {
          times[name] ??= {};
          times[name][library] = Math.min(times[name][library] ?? Infinity, ms);
        }
      }
    }
  }
  return times;
}
