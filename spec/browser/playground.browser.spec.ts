import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import type { BrowserContextOptions, Page } from 'playwright-core';
import { examplesIn } from '../support/examples.js';
import { root, runProgram } from '../support/programs.js';
import { useChromium } from './chromium.js';

const newPage = useChromium();
let server: ChildProcess;
let address: string;

beforeAll(async () => {
  // In a group of its own, so that npm and the server can be ended together.
  server = spawn('npm', ['run', '--silent', 'playground', '--', '0'], {
    cwd: root,
    detached: true,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const [line] = await once(server.stdout!, 'data');
  address = /http:\S+/.exec(String(line))![0];
}, 120_000);

afterAll(async () => {
  process.kill(-server.pid!);
  await once(server, 'close');
});

/** Waits until the element has exactly this text, or text that matches. */
async function sees(page: Page, id: string, text: string | RegExp) {
  const pattern = typeof text === 'string' ? `^${text.replace(/[^\w\s]/g, '\\$&')}$` : text.source;
  await page
    .waitForFunction(
      ([id, pattern]) => new RegExp(pattern!).test(document.getElementById(id!)!.textContent),
      [id, pattern],
    )
    .catch(async () => expect(await page.textContent(`#${id}`)).toMatch(new RegExp(pattern)));
}

async function open(hash: string, options?: BrowserContextOptions) {
  const page = await newPage(options);
  await page.goto(`${address}#${hash}`);
  if (hash !== 'compare') await sees(page, 'state', 'running');
  return page;
}

const press = (page: Page, name: string) => page.getByRole('button', { name, exact: true }).click();

async function runCode(page: Page, code: string) {
  await page.getByRole('textbox', { name: 'Code' }).click();
  await page.keyboard.press('ControlOrMeta+a');
  await page.keyboard.insertText(code);
  await page.keyboard.press('ControlOrMeta+Enter');
}

const sending = (expression: string) =>
  `import * as s from 'sendrx';\nexport const sender = () => ${expression};`;

describe('the server', () => {
  it('is on this machine only, and the page asks it for three files and nobody for anything else', async () => {
    const page = await newPage();
    const requests: string[] = [];
    page.context().on('request', (request) => requests.push(request.url()));
    await page.goto(address);
    await sees(page, 'state', 'running');
    expect(address).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
    expect(requests.filter((url) => !url.startsWith('blob:')).sort()).toEqual(
      ['', 'page.js', 'style.css'].map((file) => address + file),
    );
  });

  it('names the cause when it cannot have its port', async () => {
    const serve = (port: string) => runProgram(process.execPath, ['build/playground.js', 'serve', port]);
    expect(await serve('many')).toMatchObject({ code: 1, stderr: expect.stringContaining('but got "many"') });
    expect(await serve(new URL(address).port)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('in use'),
    });
  });

  it('is not needed: the page works as a file, offline', async () => {
    const page = await newPage({ offline: true });
    await page.goto(`${pathToFileURL(path.join(root, 'build/playground/index.html'))}#6-demand`);
    await sees(page, 'output', /2\n.*4$/);
  });
});

describe('a lesson', () => {
  const names = fs
    .readdirSync(path.join(root, 'docs/course'))
    .flatMap((file) => /^\d.*(?=\.md$)/.exec(file) ?? []);

  it.each(names)('%s plays as its page says, and its solution counts as solved', async (name) => {
    const page = await open('1-receivers');
    const output = examplesIn(`docs/course/${name}.md`).find(({ title }) => title === 'output')!;
    await page.getByRole('combobox', { name: 'Lesson' }).selectOption(name);
    await page.getByLabel('Speed').selectOption('4');
    await press(page, 'Play');
    await sees(page, 'output', output.code.trimEnd());
    await sees(page, 'verdict', '');
    await press(page, 'Show solution');
    await press(page, 'Play');
    await sees(page, 'verdict', 'Solved');
  });

  it('explains the run as it goes, by the lines of the editor', async () => {
    const page = await open('1-receivers');
    await page.getByText('explain()', { exact: true }).click();
    await runCode(page, sending('s.never().pipe(\ns.finalize(() => new Promise(() => {})),\n)'));
    await sees(page, 'diagnosis', /for never \(lesson\.ts:2\): the source is silent/);
    await sees(page, 'explanation', /^submit\n[^]*└ finalize \(lesson\.ts:3\) {2}demand ∞/);
    await press(page, 'Stop');
    await sees(page, 'diagnosis', /for finalize \(lesson\.ts:3\): it is stopping, and its clean-up/);
    expect(await page.locator('#explanation').isVisible()).toBe(true);
    await runCode(page, sending('s.just(1)'));
    await sees(page, 'diagnosis', 'No run is live.');
  });

  it('steps one piece of work at a time, and shows the queues and the lanes', async () => {
    const page = await open('4-executors');
    await sees(page, 'queues', 'workerjob 1clockat 0');
    await press(page, 'Step');
    await sees(page, 'queues', 'workeremptyscreenjob 2clockat 0');
    await press(page, 'Step');
    await sees(page, 'output', /value 9$/);
    expect(await page.locator('#lanes title').allTextContents()).toEqual(
      expect.arrayContaining(['value 3 at 0 ms on worker', 'value 9 at 0 ms on screen']),
    );
  });

  it('stands still while it is paused, and pauses itself at the end', async () => {
    const page = await open('1-receivers');
    await page.getByLabel('By hand').check();
    await runCode(page, sending('s.timer(1e9)'));
    await sees(page, 'time', /^[1-9]/);
    await press(page, 'Pause');
    // The worker answers in order, so no advance is under way once it has answered this.
    await press(page, 'Request');
    await sees(page, 'demand', '1');
    const time = await page.textContent('#time');
    await page.evaluate(async () => {
      for (let frame = 0; frame < 10; frame++) await new Promise(requestAnimationFrame);
    });
    expect(await page.textContent('#time')).toBe(time);
    await page.getByLabel('By hand').uncheck();
    await runCode(page, sending('s.timer(20)'));
    await sees(page, 'state', 'done');
    await sees(page, 'play', 'Play');
    await sees(page, 'time', '20 ms');
  });

  it('takes requests and a stop by hand', async () => {
    const page = await open('1-receivers');
    await page.getByLabel('By hand').check();
    await sees(page, 'queues', 'clockempty');
    await page.getByLabel('How many to request').fill('2');
    await press(page, 'Request');
    await sees(page, 'demand', '2');
    await press(page, 'Step');
    await sees(page, 'demand', '1');
    await press(page, 'Stop');
    await sees(page, 'output', ' 1000 ms  3\n 1000 ms  called off');
    await sees(page, 'state', 'stopped');
  });

  it('is not solved by the buttons alone', async () => {
    const page = await open('6-demand');
    for (const button of ['Request', 'Request', 'Stop']) await press(page, button);
    await sees(page, 'output', /8\n.*stopped$/);
    expect(await page.textContent('#verdict')).toBe('');
  });

  it('is stopping for as long as its clean-up takes', async () => {
    const page = await open('7-stopping');
    await press(page, 'Stop');
    await sees(page, 'state', 'stopping');
    await press(page, 'Play');
    await sees(page, 'output', /500 ms {2}far is closed\n +500 ms {2}stopped$/);
  });

  it.each([
    ['inline', 300],
    ['trampoline', 300],
    ['microtask', 300],
    ['clock', 300],
    ['frames', 1000],
    ['busy', 1000],
  ])('delivers via %s when that is chosen', async (executor, time) => {
    const page = await open('1-receivers');
    await page.getByLabel('Receive via').selectOption(executor);
    await runCode(page, sending('s.timer(300)'));
    await sees(page, 'lanes', new RegExp(`value 0 at ${time} ms on via ${executor}`));
  });

  it('keeps edits across lessons and visits, and undoes a reset', async () => {
    const page = await open('1-receivers');
    await runCode(page, sending('s.just("mine")'));
    await page.getByRole('combobox', { name: 'Lesson' }).selectOption('6-demand');
    await sees(page, 'editor', /naturals/);
    await page.goBack();
    await page.reload();
    await sees(page, 'output', /value mine/);
    await press(page, 'Reset code');
    await sees(page, 'editor', /lift-off/);
    await page.getByRole('textbox', { name: 'Code' }).press('ControlOrMeta+z');
    await sees(page, 'editor', /mine/);
  });

  it('can mix in RxJS', async () => {
    const page = await open('1-receivers');
    await runCode(
      page,
      `import { of } from 'rxjs';\nimport { fromObservable } from 'sendrx/rxjs';\n${sending('fromObservable(of(7))')}`,
    );
    await sees(page, 'output', /value 7/);
  });
});

describe('a learner’s mistake', () => {
  it('gets a message, with its line where there is one', async () => {
    const page = await open('1-receivers');
    for (const [code, message] of [
      ['const a = 1;\nconst = 2;', /^Line 2: SyntaxError/],
      ['type A = 1;\n\nthrow new Error("mine");', /^Line 3: Error: mine$/],
      [sending('s.interval(-1)'), /^Line 2: RangeError: interval: ms must be/],
      ['import { jsut } from "sendrx";\njsut(1);', /^Line 2: Error: "sendrx" has no export "jsut"$/],
      ['import "left-pad";', /^Line 1: Error: Cannot import "left-pad"/],
      ['// nothing', /Export a function called sender/],
      [sending('5'), /must return a sender/],
      [`${sending('s.never()')}\nsetTimeout(() => { throw 'later'; });`, /^later$/],
    ] as const) {
      await runCode(page, code);
      await sees(page, 'problem', message);
    }
  });

  it('shows in the output if no receiver took it', async () => {
    const page = await open('1-receivers');
    await runCode(page, `${sending('s.fail(new s.TimeoutError(5))')}\nexport const receiver = {};`);
    await sees(page, 'output', /unhandled TimeoutError/);
  });

  it.each([
    ['an endless loop', 'for (;;);'],
    ['an endless source', sending('s.range(0, Infinity)')],
    ['endless promises, later', sending('s.timer(5).pipe(s.mapAsync(async () => { for (;;) await 0; }))')],
  ])('does not freeze the tab with %s', async (_name, code) => {
    const page = await open('1-receivers');
    await runCode(page, code);
    await sees(page, 'problem', /Look for an endless loop/);
    await press(page, 'Reset code');
    await press(page, 'Step');
    await sees(page, 'output', ' 1000 ms  3');
  });

  it('can be stopped by hand if it floods the clock', async () => {
    const page = await open('1-receivers');
    await runCode(page, sending('s.interval(0)'));
    await sees(page, 'lanes', /earlier events not shown/);
    await press(page, 'Stop');
    await sees(page, 'state', 'stopped');
  });

  it('stays text', async () => {
    const page = await open('1-receivers');
    const markup = '<img src=x onerror=alert(1)>';
    await runCode(
      page,
      `import * as s from 'sendrx';\nconst m = '${markup}';\nexport const sender = (rec) => s.just(m).pipe(s.via(rec.executor(m, s.inline)));`,
    );
    await sees(page, 'output', /value <img/);
    await sees(page, 'queues', /^<img/);
    await sees(page, 'lanes', /<img/);
    expect(await page.locator('img[src=x]').count()).toBe(0);
    await runCode(page, `throw '${markup}';`);
    await sees(page, 'problem', markup);
  });
});

describe('the comparison', () => {
  const figures = (page: Page, library: string) =>
    Promise.all(['produced', 'finished', 'backlog'].map((count) => page.textContent(`#${library}-${count}`)));

  it('shows a backlog on RxJS and none on sendrx, until the consumer keeps up', async () => {
    const page = await open('compare');
    for (let second = 0; second < 3; second++) await press(page, 'Step');
    // Items come every 100 ms and take 450. RxJS takes one up at 100, 550, …; sendrx at 100, 600, ….
    expect(await figures(page, 'rxjs')).toEqual(['30', '6', '23']);
    expect(await figures(page, 'sendrx')).toEqual(['6', '5', '0']);

    await page.getByLabel('Consume in').fill('50');
    await press(page, 'Step');
    expect(await figures(page, 'rxjs')).toEqual(['10', '9', '0']);
    expect(await figures(page, 'sendrx')).toEqual(['10', '9', '0']);
  });

  it('plays and pauses', async () => {
    const page = await open('compare');
    await press(page, 'Play');
    await sees(page, 'rxjs-backlog', /^[1-9]/);
    await press(page, 'Pause');
    const time = await page.textContent('#compare-time');
    await page.evaluate(
      () => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))),
    );
    expect(await page.textContent('#compare-time')).toBe(time);
  });
});

describe('the page', () => {
  it('works by keyboard alone, and the editor does not trap Tab', async () => {
    const page = await open('6-demand');
    const tabTo = async (id: string) => {
      for (let left = 30; left > 0; left--) {
        await page.keyboard.press('Tab');
        if ((await page.evaluate(() => document.activeElement!.id)) === id) return;
      }
      throw new Error(`Tab never reached ${id}`);
    };
    await tabTo('request');
    await page.keyboard.press('Enter');
    await sees(page, 'output', /6$/);
    await tabTo('stop');
    await page.keyboard.press('Space');
    await sees(page, 'state', 'stopped');
    expect(await page.evaluate(() => document.activeElement!.id)).toBe('stop');
    await tabTo('lesson');
    await page.keyboard.press('ArrowDown');
    await sees(page, 'editor', /whenAny/);
    await tabTo('to-compare');
    await page.keyboard.press('Enter');
    await page.waitForSelector('#comparison');
    await tabTo('compare-step');
    await page.keyboard.press('Enter');
    await sees(page, 'compare-time', '1000 ms');
  });

  it('is light or dark as the system is, or as chosen, and its diagram with it', async () => {
    const page = await open('1-receivers', { colorScheme: 'dark' });
    const papers = () =>
      page.evaluate(() => [
        getComputedStyle(document.querySelector('.diagram')!).backgroundColor,
        getComputedStyle(document.querySelector('#lanes .paper')!).fill,
      ]);
    expect(await papers()).toEqual(['rgb(22, 27, 36)', 'rgb(22, 27, 36)']);
    await page.getByLabel('Theme').selectOption('light');
    expect(await papers()).toEqual(['rgb(255, 255, 255)', 'rgb(255, 255, 255)']);
  });

  it.each(['2-deferred', 'compare'])('fits %s into the width of a phone', async (hash) => {
    const page = await open(hash, { viewport: { width: 340, height: 640 } });
    for (let step = 0; step < 3; step++) await press(page, 'Step');
    if (hash !== 'compare') await sees(page, 'state', 'done');
    const cutOff = await page.evaluate(() =>
      [...document.querySelectorAll('body, .card, button, select, input, dd, svg')]
        .filter((element) => element.getBoundingClientRect().right > innerWidth)
        .map((element) => element.outerHTML.slice(0, 80)),
    );
    expect(cutOff).toEqual([]);
  });
});
