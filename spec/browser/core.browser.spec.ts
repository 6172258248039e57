import { loadLibrary, useChromium } from './chromium.js';

const newPage = useChromium();
const library = async () => loadLibrary(await newPage());

describe('the core in a browser', () => {
  it('runs a pipeline with no part of Node to lean on', async () => {
    const result = await (
      await library()
    ).evaluate(async (s) => ({
      node: [typeof setImmediate, typeof process],
      value: await s.just(42).pipe(s.map(String), s.on(s.trampoline), s.via(s.eventLoop), s.get),
    }));
    expect(result).toEqual({ node: ['undefined', 'undefined'], value: '42' });
  });

  it('reads a web stream only as far as needed, and cancels it', async () => {
    const result = await (
      await library()
    ).evaluate(async (s) => {
      const state = { pulls: 0, cancelled: false };
      const stream = new ReadableStream<number>(
        { pull: (out) => out.enqueue(state.pulls++), cancel: () => void (state.cancelled = true) },
        { highWaterMark: 0 },
      );
      return { values: await s.from(stream).pipe(s.take(3), s.toArray(), s.get), ...state };
    });
    expect(result).toEqual({ values: [0, 1, 2], pulls: 3, cancelled: true });
  });

  it('makes a web stream for a response, and cleans up when one is cancelled', async () => {
    const result = await (
      await library()
    ).evaluate(async (s) => {
      const body = s.toReadableStream(s.from(['a', 'b'])).pipeThrough(new TextEncoderStream());
      let isClean = false;
      const endless = s
        .range(0, Infinity)
        .pipe(s.finalize(() => s.timer(5).pipe(s.tap(() => (isClean = true)))));
      const reader = s.toReadableStream(endless).getReader();
      const { value } = await reader.read();
      await reader.cancel();
      return { value, isClean, text: await new Response(body).text() };
    });
    expect(result).toEqual({ value: 0, isClean: true, text: 'ab' });
  });

  it('takes real clicks from fromEvent', async () => {
    const page = await newPage();
    await page.setContent('<button>press</button>');
    const clicks = await (
      await loadLibrary(page)
    ).evaluateHandle((s) => ({
      trusted: s.fromEvent<MouseEvent>(document.querySelector('button')!, 'click').pipe(
        s.map((event) => event.isTrusted),
        s.take(2),
        s.toArray(),
        s.get,
      ),
    }));
    await page.click('button', { clickCount: 2 });
    expect(await clicks.evaluate(({ trusted }) => trusted)).toEqual([true, true]);
  });

  it('reports an unhandled error as the platform does', async () => {
    const error = await (
      await library()
    ).evaluate(
      (s) =>
        new Promise((resolve) => {
          addEventListener('error', (event) => (event.preventDefault(), resolve(event.error)));
          s.fail('lost').submit();
        }),
    );
    expect(error).toBe('lost');
  });

  it('runs async code on virtual time', async () => {
    const stamped = await (
      await library()
    ).evaluate((s) =>
      s.virtualTime().run(
        s.timer(3_600_000).pipe(
          s.mapAsync(async () => 'late'),
          s.delay(5),
          s.timestamp(),
        ),
      ),
    );
    expect(stamped).toEqual({ value: 'late', timestamp: 3_600_005 });
  });
});

describe('eventLoop', () => {
  it('runs work in order after microtasks, skips what was cancelled, and survives a throw', async () => {
    const log = await (
      await library()
    ).evaluate(async (s) => {
      const log: unknown[] = [];
      s.onUnhandledError((error) => log.push(error));
      s.eventLoop.execute(() => {
        throw 'thrown';
      });
      s.eventLoop.execute(() => log.push('cancelled')).cancel();
      s.eventLoop.execute(() => log.push('task'));
      queueMicrotask(() => log.push('microtask'));
      await s.get(s.schedule(s.eventLoop));
      return log;
    });
    expect(log).toEqual(['microtask', 'thrown', 'task']);
  });

  it('lets frames and timers through an endless run, and uses no timer itself', async () => {
    const result = await (
      await library()
    ).evaluate(async (s) => {
      const through = Promise.all([
        new Promise(requestAnimationFrame),
        new Promise((done) => setTimeout(done, 5)),
      ]);
      Object.assign(globalThis, { setTimeout: undefined });
      const run = s.range(0, Infinity).pipe(s.via(s.eventLoop)).submit();
      await through;
      run.stop();
      return run.finished;
    });
    expect(result).toEqual({ kind: 'stopped' });
  });
});

describe('realTime', () => {
  it('runs work in order of deadline, never early, and not at once for a distant deadline', async () => {
    const log = await (
      await library()
    ).evaluate(async ({ realTime }) => {
      const log: unknown[] = [];
      const start = realTime.now();
      const at = (ms: number) =>
        realTime.executeAt(start + ms, () => log.push([ms, realTime.now() >= start + ms]));
      [2 ** 32, 30, 10.5, 20].forEach(at);
      at(15).cancel();
      await new Promise<void>((resolve) => realTime.executeAt(start + 40, resolve));
      return log;
    });
    expect(log).toEqual([
      [10.5, true],
      [20, true],
      [30, true],
    ]);
  });

  it('is the default clock of time operators', async () => {
    const name = await (
      await library()
    ).evaluate((s) =>
      s
        .never()
        .pipe(s.timeout(10), s.get)
        .catch((error: Error) => error.name),
    );
    expect(name).toBe('TimeoutError');
  });
});

describe('animationFrame', () => {
  it('runs work in the browser’s own frame, unless it is cancelled', async () => {
    const log = await (
      await library()
    ).evaluate(async (s) => {
      const log: string[] = [];
      requestAnimationFrame(() => log.push('before'));
      s.animationFrame.execute(() => log.push('cancelled')).cancel();
      s.animationFrame.execute(() => log.push('work'));
      await new Promise(requestAnimationFrame);
      return log;
    });
    expect(log).toEqual(['before', 'work']);
  });

  it('gives each turn of a loop a frame of its own', async () => {
    const frames = await (
      await library()
    ).evaluate((s) =>
      s.schedule(s.animationFrame).pipe(
        s.map(() => document.timeline.currentTime),
        s.repeat(4),
        s.toArray(),
        s.get,
      ),
    );
    expect(new Set(frames).size).toBe(4);
  });
});
