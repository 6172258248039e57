import type { Lesson } from './Bench.js';

/** Each name is a folder here, with `lesson.ts` and `solution.ts`, and a page in docs/course. */
export const LESSONS: readonly string[] = [
  '1-receivers',
  '2-deferred',
  '3-cardinality',
  '4-executors',
  '5-time',
  '6-demand',
  '7-stopping',
  '8-own-executor',
];

export type Part = 'lesson' | 'solution';

export function load(name: string, part: Part): Promise<Lesson> {
  return import(new URL(`./${name}/${part}.js`, import.meta.url).href) as Promise<Lesson>;
}
