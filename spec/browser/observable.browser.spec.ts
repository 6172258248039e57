import type { ObservableLike } from 'sendrx';
import { loadLibrary, useChromium } from './chromium.js';

// TypeScript has no types for the platform's Observable yet.
interface Subscriber {
  readonly active: boolean;
  next(value: number): void;
  error(error: unknown): void;
  complete(): void;
  addTeardown(teardown: () => void): void;
}
interface NativeObservable extends ObservableLike<number> {
  take(count: number): NativeObservable;
  toArray(): Promise<number[]>;
}
declare const Observable: {
  new (subscribe: (subscriber: Subscriber) => void): NativeObservable;
  from(input: unknown): NativeObservable;
};

const newPage = useChromium();
const library = async () => loadLibrary(await newPage());

describe('the platform’s Observable', () => {
  it('is the real one', async () => {
    expect(await (await library()).evaluate(() => String(Observable))).toContain('[native code]');
  });

  describe.each(['from', 'fromObservable'] as const)('through %s', (bridge) => {
    it('sends its values as they are requested, and then its ending', async () => {
      const log = await (
        await library()
      ).evaluate((s, bridge) => {
        const log: unknown[] = [];
        let request = (_count: number) => {};
        s[bridge](Observable.from([1, 2, 3])).submit({
          starting: (up) => (request = up.request)(1),
          value: (value) => log.push(value),
          done: () => log.push('done'),
        });
        log.push('asks for more');
        request(2);
        return log;
      }, bridge);
      expect(log).toEqual([1, 'asks for more', 2, 3, 'done']);
    });

    it('is stopped in the middle of a synchronous endless loop', async () => {
      const result = await (
        await library()
      ).evaluate(async (s, bridge) => {
        const state = { sent: 0, teardowns: 0 };
        const endless = new Observable((subscriber) => {
          subscriber.addTeardown(() => state.teardowns++);
          while (subscriber.active) subscriber.next(state.sent++);
        });
        return { values: await s[bridge](endless).pipe(s.take(3), s.toArray(), s.get), ...state };
      }, bridge);
      expect(result).toEqual({ values: [0, 1, 2], sent: 3, teardowns: 1 });
    });

    it('keeps the identity of an error, and meets the buffer’s limit', async () => {
      const result = await (
        await library()
      ).evaluate(async (s, bridge) => {
        const error = new Error('mine');
        const caught = await s[bridge](new Observable((subscriber) => subscriber.error(error)))
          .pipe(s.toArray(), s.get)
          .catch((thrown: unknown) => thrown);
        const overflow = await new Promise<Error>((resolve) =>
          s[bridge](Observable.from([1, 2, 3]), { limit: 2 }).submit({
            starting() {},
            error: resolve as never,
          }),
        );
        return [caught === error, overflow.name];
      }, bridge);
      expect(result).toEqual([true, 'BufferOverflowError']);
    });
  });

  it('brings events from EventTarget.when', async () => {
    const types = await (
      await library()
    ).evaluate((s) => {
      const target = new EventTarget() as EventTarget & { when(type: string): ObservableLike<Event> };
      const first = s.fromObservable(target.when('ping')).pipe(
        s.map(({ type }) => type),
        s.first(),
        s.get,
      );
      target.dispatchEvent(new Event('ping'));
      return first;
    });
    expect(types).toBe('ping');
  });

  it('takes a sender, and stops it when it has had enough', async () => {
    const result = await (
      await library()
    ).evaluate(async (s) => {
      const cleanedUp = s.singleSubject<string>();
      const numbers = s.range(0, Infinity).pipe(s.finalize(() => cleanedUp.value('cleaned up')));
      return [await Observable.from(numbers).take(3).toArray(), await s.get(cleanedUp)];
    });
    expect(result).toEqual([[0, 1, 2], 'cleaned up']);
  });
});
