import { range, virtualTime } from 'sendrx';
import { recorder, toSvg, trace } from 'sendrx/trace';
import { filledWith, ODD_TEXTS, ticks, truncated } from './recordings.js';

// spec/browser/trace.browser.spec.ts has a real parser read these, and checks their colours and geometry.

const tooltips = (svg: string) => [...svg.matchAll(/<title>(.*?)<\/title>/g)].map((match) => match[1]);
const size = (svg: string) => /viewBox="0 0 (\d+) (\d+)"/.exec(svg)!.slice(1).map(Number) as [number, number];

describe('toSvg', () => {
  it('draws every signal, with its time and executor in a tooltip', () => {
    const rec = ticks();
    expect(tooltips(toSvg(rec))).toHaveLength(rec.events.filter(({ kind }) => kind !== 'finished').length);
    expect(tooltips(toSvg(rec))).toEqual(
      expect.arrayContaining([
        'request ∞ at 0 ms',
        'value 0 at 100 ms',
        'value a at 100 ms on ui',
        'stop at 200 ms',
      ]),
    );
  });

  it('grows downwards to stay within its width', () => {
    const rec = recorder({ clock: virtualTime() });
    range(0, 50).pipe(trace('n', rec)).submit();
    const [narrow, wide] = [toSvg(rec, { width: 300 }), toSvg(rec, { width: Infinity })];
    expect(size(narrow)[0]).toBeLessThanOrEqual(300);
    expect(size(narrow)[1]).toBeGreaterThan(size(wide)[1]);
    expect(tooltips(narrow)).toEqual(tooltips(wide));
  });

  it('says what it leaves out', () => {
    expect(toSvg(recorder())).toContain('>nothing recorded<');
    expect(toSvg(truncated())).toContain('>earlier events not shown: 12<');
  });

  it('follows the system’s colours unless it is given a theme', () => {
    expect(toSvg(ticks())).toContain('prefers-color-scheme');
    expect(toSvg(ticks(), { theme: 'dark' })).not.toContain('prefers-color-scheme');
  });

  it.each(ODD_TEXTS)('keeps odd text out of the markup %#', (text) => {
    const svg = toSvg(filledWith(text), { title: text });
    const outsideTags = svg.replace(
      /<\/?(svg|style|g|rect|path|text|title)( (?!on)[\w-]+="[^"<]*")*\/?>/g,
      '',
    );
    expect(outsideTags.replaceAll('\n', '')).not.toMatch(/[<>"\p{C}]|&(?!#\d+;)/u);
  });

  it('refuses bad arguments', () => {
    expect(() => toSvg(null as never)).toThrow('toSvg: recording must be an object, but got null');
    expect(() => toSvg(recorder(), { width: -1 })).toThrow(RangeError);
    expect(() => toSvg(recorder(), { theme: 'sepia' as never })).toThrow('toSvg: theme must be one of');
    expect(() => toSvg(recorder(), { title: 1 as never })).toThrow(
      'toSvg: title must be a string, but got 1',
    );
  });
});
