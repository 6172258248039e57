import fc from 'fast-check';
import { from, get, range, toArray } from 'sendrx';
import { QueueFullError } from 'sendrx/pool';
import { failureOf, start, until, useLogs } from '../tasks/support.js';
import { blocker, sharedCells, usePools, warmUp } from './support.js';

const open = usePools();
const newLog = useLogs();
const upTo = (length: number) => [...Array(length).keys()];

describe('batches', () => {
  it('leave no task behind a slow one, and hold back no result from before it', async () => {
    const pool = open({ threads: 2, minThreads: 2 });
    await warmUp(pool);
    const slow = blocker();
    const quick = (n: number) => get(pool.run('echo', [n % 2 ? n : { n }]));
    const before = upTo(100).map(quick);
    const blocked = start(pool.run('block', [slow.cells]));
    const after = upTo(400).map(quick);
    expect(await Promise.all([...before, ...after])).toHaveLength(500);
    expect(blocked.ending).toBeUndefined();
    slow.release();
  });

  it('give way to a task of higher priority', async () => {
    const [pool, log, slow] = [open(), newLog(), blocker()];
    await warmUp(pool);
    pool.post('block', [slow.cells]);
    for (const n of upTo(20)) pool.post('note', [log.file, n]);
    await slow.begun();
    pool.post('note', [log.file, 'urgent'], { priority: 1 });
    await new Promise(setImmediate);
    slow.release();
    await pool.shutdown();
    expect(log.lines()).toEqual(['urgent', ...upTo(20).map(String)]);
  });

  it('give up a task that is stopped, while their thread is blocked', async () => {
    const [pool, counts, slow] = [open(), sharedCells(3), blocker()];
    await warmUp(pool);
    pool.post('block', [slow.cells]);
    const runs = upTo(3).map((index) => start(pool.run('tally', [index, counts])));
    await slow.begun();
    runs[1]!.stop();
    expect(await runs[1]!.finished).toEqual({ kind: 'stopped' });
    slow.release();
    await pool.shutdown();
    expect([...counts]).toEqual([1, 0, 1]);
  });

  it.each([
    ['an object', (counter: object) => ({ counter })],
    ['an array', (counter: object) => Object.assign([], { counter })],
    ['a map', (counter: object) => new Map([['counter', counter]])],
  ])('give each call its own copy of what their arguments share within %s', async (_title, box) => {
    const [pool, counter] = [open(), { count: 0 }];
    await warmUp(pool);
    const calls = Array.from({ length: 200 }, () => get(pool.run('bumpWithin', [box(counter)])));
    expect([...new Set(await Promise.all(calls))]).toEqual([1]);
  });

  it('match every result to its call, over many rounds of the shared slots', async () => {
    const pool = open({ threads: 2 });
    // Numbers come back through shared memory, and arrays as messages.
    const values = upTo(20_000).map((n) => (n % 7 < 2 ? [n] : n));
    expect(await from(values).pipe(pool.map('echo', { concurrency: 2000 }), toArray(), get)).toEqual(values);
  });

  it('end every task and run none twice, whatever stops, stalls and crashes', async () => {
    const pool = open({ threads: 2, minThreads: 2 });
    const size = 600;
    const some = (maxLength: number) => fc.uniqueArray(fc.nat(size - 1), { maxLength });
    const property = fc.asyncProperty(
      some(2),
      some(6),
      some(80),
      some(40),
      async (exitAt, slowAt, stopAt, urgentAt) => {
        await warmUp(pool);
        const counts = sharedCells(size);
        const runs = upTo(size).map((index) =>
          start(
            pool.run('tally', [index, counts, { exitAt, slowAt }], {
              priority: Number(urgentAt.includes(index)),
            }),
          ),
        );
        for (const index of stopAt) {
          await new Promise(setImmediate);
          runs[index]!.stop();
        }
        for (const [index, run] of runs.entries()) {
          const { kind } = await run.finished;
          if (stopAt.includes(index)) expect(counts[index]).toBeLessThan(2);
          else if (exitAt.includes(index)) expect([kind, counts[index]]).toEqual(['error', 1]);
          else expect([run.values, counts[index]]).toEqual([[index], 1]);
        }
        expect(pool.stats()).toMatchObject({ queued: 0, running: 0 });
      },
    );
    await fc.assert(property, { seed: 5, numRuns: 8, endOnFailure: true });
  });
});

describe('threads', () => {
  it('are started only as work needs them, up to the limit', async () => {
    const [pool, log] = [open({ threads: 2 }), newLog()];
    expect(pool.workers()).toEqual([]);
    for (const n of upTo(5)) await get(pool.run('echo', [n]));
    expect(pool.workers()).toHaveLength(1);
    for (const name of upTo(5)) pool.post('hold', [{ log: log.file, name }]);
    await log.reaches(2);
    expect(pool.stats()).toMatchObject({
      running: 2,
      queued: 3,
      threads: [{ state: 'busy' }, { state: 'busy' }],
    });
  });

  it('end after idleTimeout, down to minThreads, and come back', async () => {
    const pool = open({ threads: 3, minThreads: 1, idleTimeout: 20 });
    expect(pool.workers()).toHaveLength(1);
    for (const log of [newLog(), newLog()]) {
      for (const name of upTo(3)) pool.post('hold', [{ log: log.file, name }]);
      await log.reaches(3);
      log.open();
      await until(() => pool.workers().length === 1);
    }
  });

  it('run their exit handlers at a shutdown', async () => {
    const [pool, log] = [open(), newLog()];
    pool.post('onExit', [log.file]);
    await pool.shutdown();
    expect([log.lines(), pool.workers()]).toEqual([['exit handler'], []]);
  });

  it('work under fake timers', async () => {
    jest.useFakeTimers();
    try {
      expect(await range(0, 3).pipe(open().map('echo'), toArray(), get)).toEqual([0, 1, 2]);
    } finally {
      jest.useRealTimers();
    }
  });

  it('leave parentPort to the tasks', async () => {
    expect(await get(open().run('chatter'))).toBe('the reply');
  });
});

describe('maxQueue', () => {
  it('refuses the task that is one too many, until there is room', async () => {
    const [pool, log] = [open({ threads: 2, maxQueue: 1 }), newLog()];
    const accepted = upTo(3).map((name) => get(pool.run('hold', [{ log: log.file, name }])));
    const error = await failureOf(pool.run('echo'));
    expect(error).toBeInstanceOf(QueueFullError);
    expect(error).toMatchObject({ task: 'echo', maxQueue: 1 });
    log.open();
    expect(await Promise.all(accepted)).toEqual([0, 1, 2]);
    expect(await get(pool.run('echo', [1]))).toBe(1);
  });

  it('bounds the default concurrency of map', async () => {
    expect(await range(0, 50).pipe(open({ maxQueue: 0 }).map('echo'), toArray(), get)).toEqual(upTo(50));
  });
});

describe('transfer', () => {
  it('moves memory both ways', async () => {
    const pool = open();
    const { buffer } = new Uint8Array([0, 1]);
    const inverted = (await get(pool.run('invert', [buffer], { transfer: [buffer] }))) as ArrayBuffer;
    expect([...new Uint8Array(inverted)]).toEqual([255, 254]);
    expect([buffer.byteLength, await get(pool.run('sizeOfGiven'))]).toEqual([0, 0]);
  });

  it('is never left waiting behind a slow task', async () => {
    const [pool, slow] = [open({ threads: 2, minThreads: 2 }), blocker()];
    await warmUp(pool);
    pool.post('block', [slow.cells]);
    const buffers = upTo(20).map((n) => new Uint8Array([n]));
    const echoed = await Promise.all(
      buffers.map((bytes) => get(pool.run('echo', [bytes], { transfer: [bytes.buffer] }))),
    );
    expect(echoed.map((bytes) => (bytes as Uint8Array)[0])).toEqual(upTo(20));
    slow.release();
  });

  it('fails a second run, whose memory has gone with the first', async () => {
    const [pool, buffer, empty] = [open(), new ArrayBuffer(8), new ArrayBuffer(0)];
    const echoed = pool.run('echo', [buffer], { transfer: [buffer] });
    expect(await get(echoed)).toHaveProperty('byteLength', 8);
    expect(await failureOf(echoed)).toMatchObject({
      name: 'CloneError',
      message: expect.stringContaining('has been transferred already'),
    });
    expect(await get(pool.run('echo', [empty], { transfer: [empty] }))).toHaveProperty('byteLength', 0);
  });

  it('fails the task if something cannot be moved', async () => {
    expect(await failureOf(open().run('echo', [1], { transfer: [{}] }))).toMatchObject({
      name: 'CloneError',
    });
  });
});
