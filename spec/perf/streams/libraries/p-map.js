import pMap from 'p-map';
import { doubleLater, sumOf } from '../cases.js';

export const cases = {
  mapAsync: async (numbers) => sumOf(await pMap(numbers, doubleLater, { concurrency: 16 })),
};

export const warming = {
  source: (values) => values,
  steps: [(values) => values],
  run: (values, f) => pMap(values, f.project, { concurrency: 4 }),
};
