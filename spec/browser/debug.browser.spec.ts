import * as esbuild from 'esbuild';
import { root } from '../support/programs.js';
import { useChromium } from './chromium.js';

const newPage = useChromium();

const PROGRAM = `
  import { forEach, get, map, never, range, skip, timeout } from 'sendrx';
  import { watchRuns } from 'sendrx/debug';
  watchRuns({ stallAfter: 20 });
  range(0, 9).pipe(
    skip(1),
    map(String),
    forEach(() => new Promise(() => {})),
    get,
  );
  globalThis.waiter = async function waiter() {
    await get(never().pipe(timeout(1)));
  };`;

/** Runs the program as one bundle, and gives the page, the first warning and a way to find a line of the bundle. */
async function runBundled(options: esbuild.BuildOptions) {
  const stdin = { contents: PROGRAM, resolveDir: root };
  const code = (await esbuild.build({ ...options, stdin, bundle: true, write: false })).outputFiles[0]!.text;
  const page = await newPage();
  const warning = page.waitForEvent('console');
  await page.addScriptTag({ content: `${code}\n//# sourceURL=app.js` });
  const at = (text: string) => `app.js:${code.split('\n').findLastIndex((line) => line.includes(text)) + 1}`;
  return { page, at, warning: (await warning).text() };
}

describe('sendrx/debug in a browser', () => {
  it('reports a stall by the lines of a bundle that holds the library too', async () => {
    const { warning, at } = await runBundled({});
    expect(warning).toContain(`for forEach (${at('forEach(() =>')}): its promise for "1" has not settled.`);
    expect(warning.split('\n').slice(3)).toEqual([
      `get (${at('range(0, 9)')})`,
      `└ forEach (${at('forEach(() =>')})  demand ∞, sent 0, promise for "1"`,
      `  └ map (${at('map(String)')})  demand 0, sent 1`,
      `    └ skip (${at('skip(1)')})  demand 0, sent 1`,
      `      └ range (${at('range(0, 9)')})  demand 0, sent 2`,
    ]);
  });

  it('gives an error the line that built its operator, and the function that waited', async () => {
    const { page, at } = await runBundled({});
    const stack = await page.evaluate('waiter().catch((error) => error.stack)');
    expect(stack).toContain(`at timeout [built here] (${at('timeout(1)')}:`);
    expect(stack).toContain('at async waiter');
  });

  it('still says why in a minified bundle, and names no line that it cannot know', async () => {
    const { warning } = await runBundled({ minify: true });
    expect(warning).toContain('for forEach: its promise for "1" has not settled.');
    expect(warning).not.toContain('app.js');
  });
});
