import fc from 'fast-check';
import { explain, inspectRuns, watchRuns } from 'sendrx/debug';
import { probe } from 'sendrx/testing';
import { drive, scripts } from '../properties/drive.js';
import { anyPlans, build, settings, World } from '../properties/pipelines.js';
import { takeDropped } from '../support/lostErrors.js';
import { promisesSettled } from '../support/run.js';

jest.setTimeout(300_000);

const watch = () => watchRuns({ stallAfter: Infinity, onReport() {} });

it('changes no callback, signal or lost error of a random pipeline, and forgets it once it has ended', () =>
  fc.assert(
    fc.asyncProperty(anyPlans, scripts, async (plan, script) => {
      const observe = async () => {
        const { world, run, dropped } = await drive(plan, script);
        return { log: world.log, signals: run.signals, dropped };
      };
      const unwatched = await observe();
      const stop = watch();
      try {
        expect(await observe()).toEqual(unwatched);
        expect(inspectRuns()).toEqual([]);
      } finally {
        stop();
      }
    }),
    settings(500),
  ));

it('explains a random pipeline at any moment, even from inside a callback, and finds no deadlock in it', () =>
  fc.assert(
    fc.asyncProperty(
      anyPlans,
      fc.constantFrom(0, 1, 3, Infinity),
      fc.nat(6),
      async (plan, request, stopAt) => {
        const stop = watch();
        const failures: unknown[] = [];
        const look = () => {
          try {
            explain();
          } catch (error) {
            failures.push(error);
          }
        };
        try {
          const run = probe(build(plan, new World({ stopAt, stop: look })), { request, onValue: look });
          for (let tick = 0; tick < 100 && run.ending === undefined; tick++) {
            if (tick === stopAt) run.stop();
            await promisesSettled();
            const reasons = inspectRuns().map(({ diagnosis }) => diagnosis.reason);
            expect(reasons.length > 0).toBe(run.ending === undefined);
            expect(reasons).not.toContain('deadlock');
            run.clock.advanceBy(1);
          }
          await promisesSettled();
          takeDropped();
          expect(failures).toEqual([]);
        } finally {
          stop();
        }
      },
    ),
    settings(500),
  ));

describe('the property suite, while watching', () => {
  let stop: () => void;
  beforeEach(() => void (stop = watch()));
  afterEach(() => stop());
  jest.requireActual('../properties/rules.spec.ts');
  jest.requireActual('../properties/discards.spec.ts');
});
