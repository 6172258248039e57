import { toSvg } from 'sendrx/trace';
import { filledWith, ODD_TEXTS, ticks, truncated } from '../trace/recordings.js';
import { loadLibrary, useChromium } from './chromium.js';

const newPage = useChromium();

describe('an SVG diagram in a browser', () => {
  it('is well-formed XML, and in a page has no element or attribute that its text brought in', async () => {
    const page = await newPage();
    const inspect = (text: string) =>
      page.evaluate(
        (svg) => {
          document.body.innerHTML = svg;
          const elements = [...document.body.querySelectorAll('*')];
          return {
            error: new DOMParser().parseFromString(svg, 'image/svg+xml').querySelector('parsererror')
              ?.textContent,
            names: new Set(elements.flatMap((element) => [element.tagName, ...element.getAttributeNames()]))
              .size,
            tooltips: document.querySelectorAll('title').length,
          };
        },
        toSvg(filledWith(text), { title: text || 'empty' }),
      );
    const tame = await inspect('tame');
    expect(tame.error).toBeUndefined();
    for (const text of ODD_TEXTS) expect(await inspect(text)).toEqual(tame);
    await inspect('<b>&amp;');
    expect(await page.locator('text').allTextContents()).toContain('<b>&amp;');
  });

  it('keeps all of its text inside its frame, and none of it on top of other text', async () => {
    const page = await newPage();
    for (const recording of [ticks(), truncated(), filledWith('a rather long piece of text, to be cut')]) {
      await page.setContent(toSvg(recording, { width: 500 }));
      const faults = await page.evaluate(() => {
        const frame = document.querySelector('svg')!.getBoundingClientRect();
        const boxes = [...document.querySelectorAll('text')].map((text) => text.getBoundingClientRect());
        const overlap = (a: DOMRect, b: DOMRect) =>
          a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
        return boxes.filter(
          (box) =>
            box.right > frame.right ||
            box.bottom > frame.bottom ||
            boxes.some((b) => b !== box && overlap(box, b)),
        ).length;
      });
      expect(faults).toBe(0);
    }
  });

  it('gives a value the colour of its executor, in light and in dark', async () => {
    const page = await newPage();
    await page.setContent(toSvg(ticks()));
    const fill = (selector: string) =>
      page
        .locator(selector)
        .first()
        .evaluate((shape) => getComputedStyle(shape).fill);
    const seen = [];
    for (const colorScheme of ['light', 'dark'] as const) {
      await page.emulateMedia({ colorScheme });
      expect(await fill('g:has(> text:text-is("a")) > rect')).toBe(await fill('.work'));
      expect(await fill('g:has(> title):has(> text:text-is("0")) > rect')).toBe(await fill('.paper'));
      seen.push(await fill('.work'), await fill('.paper'));
    }
    expect(new Set(seen).size).toBe(4);
  });

  it('is recorded there too', async () => {
    const lanes = await (
      await loadLibrary(await newPage())
    ).evaluate(async (s) => {
      const rec = s.recorder();
      await s.just(1).pipe(s.via(rec.executor('frame', s.animationFrame)), s.trace('one', rec), s.get);
      return rec.events.filter(({ kind }) => kind === 'value').map(({ lane, executor }) => [lane, executor]);
    });
    expect(lanes).toEqual([['one', 'frame']]);
  });
});
