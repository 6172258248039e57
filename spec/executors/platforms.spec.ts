import { readFile } from 'node:fs/promises';
import { animationFrame, eventLoop, type Executor, realTime } from 'sendrx';
import { runModule } from '../support/programs.js';
import { quietCheckExecutor as checkExecutor } from '../testing/quietCheckExecutor.js';

it.each<[string, Executor]>([
  ['eventLoop', eventLoop],
  ['realTime', realTime],
  ['realTime, with deadlines in the past', { execute: (work) => realTime.executeAt(0, work) }],
])('%s lets I/O and timers through, while work keeps scheduling itself', async (_name, executor) => {
  let [spins, isOver] = [0, false];
  const spin = () => isOver || (spins++, executor.execute(spin));
  spin();
  await readFile(__filename);
  await new Promise((resolve) => setTimeout(resolve, 5));
  isOver = true;
  expect(spins).toBeGreaterThan(1);
});

it.each([['setImmediate'], ['setImmediate', 'MessageChannel']].map((names) => [names]))(
  'eventLoop keeps the rules on a platform without %j',
  async (names) => {
    const result = await runModule(`
      for (const name of ${JSON.stringify(names)}) delete globalThis[name];
      const { eventLoop, timer, virtualTime } = await import('sendrx');
      const { checkExecutor } = await import('sendrx/testing');
      await checkExecutor(() => eventLoop, { ordered: true, keepsAsyncContext: true });
      console.log(await virtualTime().run(timer(1000)));
      // Unlike a browser, Node stays alive for an open port.
      process.exit();`);
    expect(result).toEqual({ code: 0, stdout: '0\n', stderr: '' });
  },
);

describe('animationFrame', () => {
  it('uses the frames of the platform, where it has them', async () => {
    const frames = new Map<number, (time: number) => void>();
    let handles = 0;
    Object.assign(globalThis, {
      requestAnimationFrame: (callback: () => void) => (frames.set(++handles, callback), handles),
      cancelAnimationFrame: (handle: number) => frames.delete(handle),
    });
    const paint = () => [...frames].forEach(([handle, callback]) => frames.delete(handle) && callback(16));
    try {
      const job = animationFrame.execute(() => {});
      expect(frames.size).toBe(1);
      job.cancel();
      expect(frames.size).toBe(0);
      await checkExecutor(() => animationFrame, { drive: paint, ordered: true, keepsAsyncContext: true });
    } finally {
      Reflect.deleteProperty(globalThis, 'requestAnimationFrame');
      Reflect.deleteProperty(globalThis, 'cancelAnimationFrame');
    }
  });

  it('makes 60 frames a second where nothing paints', () => {
    jest.useFakeTimers();
    try {
      let frames = 0;
      const draw = () => (frames++, animationFrame.execute(draw));
      animationFrame.execute(draw);
      jest.advanceTimersByTime(10_005);
      expect(frames).toBe(600);
    } finally {
      jest.useRealTimers();
    }
  });
});
