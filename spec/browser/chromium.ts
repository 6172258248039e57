import * as esbuild from 'esbuild';
import fs from 'node:fs';
import path from 'node:path';
import {
  type Browser,
  type BrowserContextOptions,
  chromium,
  type JSHandle,
  type Page,
} from 'playwright-core';
import { root } from '../support/programs.js';

/** The browser named by the CHROMIUM variable, or else the first on PATH. */
function findChromium() {
  const folders = (process.env.PATH ?? '').split(path.delimiter);
  const onPath = ['chromium', 'chromium-browser', 'google-chrome']
    .flatMap((name) => folders.map((folder) => path.join(folder, name)))
    .find((file) => fs.existsSync(file));
  const found = process.env.CHROMIUM ?? onPath;
  if (found === undefined) throw new Error('No chromium is on PATH: install it, or set CHROMIUM to its file');
  return found;
}

/** Runs a browser for the tests of a file, and gives a way to open pages. An error in a page fails its test. */
export function useChromium() {
  let browser: Browser;
  const errors: string[] = [];
  beforeAll(async () => {
    // Playwright's own flags already turn off the browser's background networking.
    browser = await chromium.launch({
      executablePath: findChromium(),
      args: ['--disable-gpu', '--disable-quic'],
    });
  });
  afterEach(async () => {
    await Promise.all(browser.contexts().map((context) => context.close()));
    expect(errors.splice(0)).toEqual([]);
  });
  afterAll(() => browser?.close());

  return async function newPage(options: BrowserContextOptions = {}) {
    const page = await browser.newPage(options);
    page.on('pageerror', (error) => errors.push(String(error)));
    page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
    return page;
  };
}

export type Library = typeof import('sendrx') & typeof import('sendrx/rxjs') & typeof import('sendrx/trace');

let bundle: string | undefined;

/** Loads the entries that work in a browser. Pass the result to `page.evaluate`, or call its `evaluate`. */
export async function loadLibrary(page: Page): Promise<JSHandle<Library>> {
  const contents = ['sendrx', 'sendrx/rxjs', 'sendrx/trace']
    .map((entry) => `export * from '${entry}';`)
    .join('');
  const options = { stdin: { contents, resolveDir: root }, bundle: true, globalName: 'library' };
  bundle ??= (await esbuild.build({ ...options, write: false })).outputFiles[0]!.text;
  await page.addScriptTag({ content: bundle });
  return page.evaluateHandle('library');
}
