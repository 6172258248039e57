import { EventEmitter, getEventListeners } from 'node:events';
import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { fromCallback, fromEvent, get, just, never, task, using } from 'sendrx';
import { probe } from 'sendrx/testing';
import { takeDropped } from '../support/lostErrors.js';
import { errorOf, promisesSettled, resources, timeline, valuesOf } from '../support/run.js';

describe('task', () => {
  it('sends its result, and leaves the signal unaborted', async () => {
    expect((await valuesOf(task(async (signal) => signal)))[0]!.aborted).toBe(false);
  });

  it('declares failures through catch, which may decline by throwing', async () => {
    expect(await errorOf(task(() => Promise.reject(1), { catch: (cause) => ({ cause }) }))).toEqual({
      cause: 1,
    });
    expect(
      await errorOf(
        task(() => JSON.parse('{'), {
          catch: (error) => {
            throw error;
          },
        }),
      ),
    ).toMatchObject({ name: 'SyntaxError' });
  });

  it('aborts on a stop without waiting, and says nothing of the abort', async () => {
    const probed = probe(task((signal) => sleep(1e6, 0, { signal }), { catch: () => 'declared' }));
    probed.stop();
    expect(probed.ending).toEqual({ kind: 'stopped' });
    await promisesSettled();
  });

  it.each([false, true])('loses no other error after a stop (awaitAbort: %p)', async (awaitAbort) => {
    const probed = probe(task(() => promisesSettled().then(() => Promise.reject('late')), { awaitAbort }));
    probed.stop();
    expect(await probed.finished).toEqual(
      awaitAbort ? { kind: 'error', error: 'late' } : { kind: 'stopped' },
    );
    await promisesSettled();
    expect(takeDropped()).toEqual(awaitAbort ? [] : ['late']);
  });
});

describe('fromCallback', () => {
  it('turns errno into a declared error', async () => {
    const read = (file: string) =>
      fromCallback<string, string>((callback) => fs.readFile(file, 'utf8', callback), {
        catch: (error) => `no: ${(error as { code: string }).code}`,
      });
    expect(await get(read(__filename))).toContain('turns errno');
    await expect(get(read(`${__filename}.missing`))).rejects.toBe('no: ENOENT');
  });

  it('heeds only the first call', async () => {
    expect(
      await valuesOf(fromCallback((callback) => (callback(null, 1 as never), callback(null, 2 as never)))),
    ).toEqual([1]);
  });
});

describe('fromEvent', () => {
  it('listens to a DOM target only while it runs, and buffers', () => {
    const target = new EventTarget();
    const sender = fromEvent(target, 'ping', { limit: 1, overflow: 'dropOldest', capture: true });
    expect(getEventListeners(target, 'ping')).toHaveLength(0);
    const probed = probe(sender, { isCleanedUp: () => getEventListeners(target, 'ping').length === 0 });
    const events = [new Event('ping'), new Event('ping')];
    for (const event of events) target.dispatchEvent(event);
    probed.request(5);
    probed.stop();
    expect(probed.values).toHaveLength(1);
    expect(probed.values[0]).toBe(events[1]);
  });

  it('listens to a Node emitter, with several arguments as an array', () => {
    const emitter = new EventEmitter();
    const probed = probe(fromEvent(emitter, 'data'), {
      request: 2,
      isCleanedUp: () => emitter.listenerCount('data') === 0,
    });
    emitter.emit('data', 1);
    emitter.emit('data', 1, 2);
    probed.stop();
    expect(probed.values).toEqual([1, [1, 2]]);
  });
});

describe('using', () => {
  it('releases innermost first, and only then ends', async () => {
    const { around, log } = resources(5);
    expect(await timeline(around('outer', around('inner', just('v'))))).toEqual([
      [0, 'v'],
      [10, 'done'],
    ]);
    expect(log).toEqual(['open outer', 'open inner', 'close inner', 'close outer']);
  });

  it('waits for acquire on a stop, and releases without using', async () => {
    const [use, release] = [jest.fn(never), jest.fn()];
    const probed = probe(using(() => promisesSettled().then(() => 'resource'), use, release));
    probed.stop();
    await probed.finished;
    expect([use.mock.calls, release.mock.calls]).toEqual([[], [['resource']]]);
  });

  it('is stopped, not failed, by an acquire that obeys its signal', async () => {
    const probed = probe(
      using(
        (signal) => sleep(1e6, 0, { signal }),
        never,
        () => {},
      ),
    );
    probed.stop();
    expect(await probed.finished).toEqual({ kind: 'stopped' });
  });

  it('releases if use throws, and not if acquire does', async () => {
    const release = jest.fn();
    expect(await errorOf(using(() => Promise.reject('acquire'), never, release))).toBe('acquire');
    await errorOf(
      using(
        async () => 'resource',
        () => JSON.parse('{'),
        release,
      ),
    );
    expect(release.mock.calls).toEqual([['resource']]);
  });
});
