import fc from 'fast-check';
import { from, get, toArray } from 'sendrx';
import { failureOf } from '../tasks/support.js';
import { usePools, warmUp } from './support.js';

const open = usePools();

/** Fields as a list, which shows their order and is the same in every realm. */
const fieldsOf = (value: unknown) =>
  typeof value === 'object' && value !== null ? Object.entries(value) : value;

it('gives small results as a clone would, on both sides of what shared memory holds', async () => {
  const text = fc.oneof(
    fc.string({ unit: 'binary' }),
    fc.nat(140).map((length) => '\ud800'.repeat(length)),
  );
  const primitive = fc.oneof(fc.double(), text, fc.constantFrom(undefined, null, true, false, -0, NaN, 1n));
  const key = fc.oneof(
    { weight: 9, arbitrary: fc.string({ maxLength: 4 }) },
    fc.constantFrom('__proto__', 'toString', '0', ''),
  );
  const object = fc
    .array(fc.tuple(key, primitive), { maxLength: 8 })
    .map((fields) => Object.fromEntries(fields));
  const values = fc.sample(fc.oneof(primitive, object), { numRuns: 3000, seed: 1 });
  const pool = open();
  await warmUp(pool);
  const results = await from(values).pipe(pool.map('echo', { concurrency: 1000 }), toArray(), get);
  expect(results.map(fieldsOf)).toEqual(values.map(fieldsOf));
});

it('runs the getter of a result once, and refuses a proxy', async () => {
  const pool = open();
  expect(await get(pool.run('giveGetter'))).toEqual({ reads: 1, list: [] });
  expect(await failureOf(pool.run('giveProxy'))).toMatchObject({ name: 'CloneError', part: 'result' });
});
