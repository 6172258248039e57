import fc from 'fast-check';
import { fail, from, just, merge, never, range, timer, virtualTime } from 'sendrx';
import { recorder, toText, trace } from 'sendrx/trace';
import { examplesIn } from '../support/examples.js';
import { filledWith, ODD_TEXTS, ticks, truncated } from './recordings.js';

const lines = (...args: Parameters<typeof toText>) => toText(...args).split('\n');

describe('toText', () => {
  it('draws signals, demand and an executor’s work', () => {
    expect(lines(ticks())).toMatchInlineSnapshot(`
     [
       "ms       0           100     200",
       "ticks          ○··↑2─(0)─────(1)·↑stop·■",
       "letters  ○··↑∞───────────(a)───────────────(b)───|",
       "ui                   +1··[1] +2············[2+3]·[3]",
     ]
    `);
  });

  it('draws what the manual shows', () => {
    const shown = examplesIn('docs/trace.md').find(({ language }) => language === 'text');
    expect(`${toText(ticks())}\n`).toBe(shown!.code);
  });

  it('draws errors and cancelled work', () => {
    const rec = recorder({ clock: virtualTime() });
    fail(new Error('no'))
      .pipe(trace('a', rec))
      .submit({ error() {} });
    rec
      .executor('x', virtualTime())
      .execute(() => {})
      .cancel();
    expect(lines(rec)).toMatchInlineSnapshot(`
     [
       "ms  0",
       "a   ○··↑∞─✗(Error: no)",
       "x         +1-1",
     ]
    `);
  });

  it('shows at the end whether a live run has demand', () => {
    const rec = recorder({ clock: virtualTime() });
    const step = trace('a', rec);
    step(range(0, 5)).submit({ starting: (up) => up.request(1) });
    step(never()).submit();
    expect(lines(rec).slice(1)).toEqual(['a   ○··↑1─(0)··········', 'a             ○··↑∞────']);
  });

  it('gives runs that overlap a row each, and uses a free row again', () => {
    const clock = virtualTime();
    const rec = recorder();
    const step = trace('job', rec);
    merge([step(timer(10)), step(timer(30))]).submit(undefined, { clock });
    clock.advanceBy(20);
    step(just('x')).submit(undefined, { clock });
    clock.advanceBy(20);
    expect(lines(rec)).toMatchInlineSnapshot(`
     [
       "ms   0           10     20           30",
       "job  ○··↑∞───────(0)─|  ○··↑∞─(x)─|",
       "job        ○··↑∞─────────────────────(0)─|",
     ]
    `);
  });

  it('goes on below when a line is full, and loses nothing', () => {
    const rec = recorder({ clock: virtualTime() });
    range(0, 50).pipe(trace('n', rec)).submit();
    for (const width of [1, 30, 80]) {
      const text = toText(rec, { width });
      expect(text.match(/(?<=\()\d+/g)!.map(Number)).toEqual([...Array(50).keys()]);
      expect(text.split('\n').filter((line) => line.length > Math.max(width, 9))).toEqual([]);
    }
    expect(lines(rec, { width: Infinity })).toHaveLength(2);
  });

  it('says what it leaves out', () => {
    expect(toText(recorder())).toBe('(nothing recorded)');
    expect(lines(truncated())).toMatchInlineSnapshot(`
     [
       "ms  0",
       "n   (8)─(9)─|",
       "x   ════════]",
       "",
       "(earlier events not shown: 12)",
     ]
    `);
    const rec = recorder({ clock: virtualTime() });
    for (let n = 0; n < 1000; n++) never().pipe(trace('n', rec)).submit();
    expect(lines(rec).at(-1)).toBe('(rows not shown: 960)');
  });

  it('draws any selection of events', () => {
    const { events } = ticks();
    fc.assert(
      fc.property(fc.subarray([...events]), (some) => {
        const values = some.filter(({ kind }) => kind === 'value');
        expect(toText({ events: some }).match(/\(.\)/g) ?? []).toHaveLength(values.length);
      }),
      { seed: 1 },
    );
  });

  it('lines up wide and combining characters', () => {
    const rec = recorder({ clock: virtualTime() });
    from(['日本', 'e\u0301'])
      .pipe(trace('語', rec), trace('ab', rec, { describe: () => 'x' }))
      .submit();
    expect(lines(rec).slice(1)).toEqual(['語  ○··↑∞─(日本)─(e\u0301)─|', 'ab  ○··↑∞─(x)────(x)─|']);
  });

  it.each([...ODD_TEXTS, 'long '.repeat(100_000)])('gives a terminal nothing to act on %#', (text) => {
    const drawn = lines(filledWith(text), { width: Infinity });
    expect(drawn).toHaveLength(lines(filledWith('tame'), { width: Infinity }).length);
    expect(drawn.join('')).not.toMatch(/[\p{C}\u2028\u2029]/u);
    expect(drawn.join('').length).toBeLessThan(2000);
  });

  it('shows control characters as escapes', () => {
    expect(toText(filledWith('a\n\u001b'))).toContain('(a\\n\\u{1b})');
  });

  it('refuses bad arguments', () => {
    expect(() => toText(undefined as never)).toThrow(
      'toText: recording must be an object, but got undefined',
    );
    expect(() => toText([] as never)).toThrow('toText: recording.events must be an array, but got undefined');
    expect(() => toText(recorder(), { width: 0 })).toThrow(RangeError);
  });
});
