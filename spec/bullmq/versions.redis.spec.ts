import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { filesUnder } from '../support/examples.js';
import { root, runModule, runProgram } from '../support/programs.js';
import { tasksFile, useLogs } from '../tasks/support.js';
import { environmentFor, type Majors } from './aliases/environment.js';
import { major, startWorker, useCleanUps, useRedis } from './support.js';

// A fleet is upgraded one machine at a time, so a pool and its worker may differ in any of their packages.

const RELEASE = '3a0a2b30a4d45150e7f127ea3a45e7c8c2140912';

const redis = useRedis();
const kept = useCleanUps();
const newLog = useLogs();
let serial = 0;

interface Side {
  /** Where its scripts are, and so which sendrx they import. */
  readonly folder: string;
  readonly majors: Majors;
}

const current: Side = { folder: __dirname, majors: { bullmq: major, ioredis: major } };

async function expectToWork(pool: Side, worker: Side) {
  const address = { queue: `versions-${serial++}`, connection: redis.url };
  const how = { script: path.join(worker.folder, 'worker.js'), env: environmentFor(worker.majors) };
  const served = kept(await startWorker(redis.client, { ...address, module: tasksFile }, how), ({ kill }) =>
    kill(),
  );
  const { stdout, stderr } = await runProgram(
    process.execPath,
    [path.join(pool.folder, 'caller.js'), JSON.stringify({ ...address, log: newLog().file })],
    { env: environmentFor(pool.majors) },
  );
  expect([stderr, served.stderr()]).toEqual(['', '']);
  expect(JSON.parse(stdout)).toEqual({
    stop: ['stopped', 'start held\nend held\n'],
    value: 5,
    thrown: 'NotFound',
    unknown: 'UnknownTaskError',
    uncloneable: 'CloneError',
    tooLarge: 'PayloadTooLargeError',
  });
}

it(`runs this suite, and its child processes, on version ${major} of both packages`, async () => {
  const { stdout } = await runModule(`
    import { createRequire } from 'node:module';
    const { resolve } = createRequire(import.meta.url);
    console.log(JSON.stringify(['bullmq', 'ioredis'].flatMap((name) => [import.meta.resolve(name), resolve(name)])));`);
  const files: string[] = [require.resolve('bullmq'), require.resolve('ioredis'), ...JSON.parse(stdout)];
  expect(files.map((file) => /node_modules.(bullmq|ioredis)5/.test(file))).toEqual(
    Array(6).fill(major === 5),
  );
});

describe.each<Majors>([
  { bullmq: 5, ioredis: 6 },
  { bullmq: 6, ioredis: 5 },
])('BullMQ $bullmq with ioredis $ioredis', (majors) => {
  it('serves a pool', () => expectToWork(current, { ...current, majors }));
  it('calls a worker', () => expectToWork({ ...current, majors }, current));
});

// A copy without its history has only the fixtures of format.redis.spec.ts.
const hasRelease = spawnSync('git', ['cat-file', '-e', RELEASE], { cwd: root }).status === 0;

(hasRelease ? describe : describe.skip)('release 0.1.0', () => {
  const relative = `build/release-beside-${major}`;
  const released: Side = { folder: path.join(root, relative), majors: { bullmq: 6, ioredis: 6 } };

  beforeAll(async () => {
    const { folder } = released;
    fs.rmSync(folder, { recursive: true, force: true });
    fs.mkdirSync(folder, { recursive: true });
    const files = ['lib', 'package.json', 'tsconfig.json'];
    const input = execFileSync('git', ['archive', RELEASE, ...files], { cwd: root, maxBuffer: 2 ** 26 });
    execFileSync('tar', ['-x'], { cwd: folder, input });
    const sources = filesUnder(`${relative}/lib`, '.ts');
    const flags = [`--outdir=${relative}/dist/esm`, '--target=es2022', '--log-level=error'];
    expect(await runProgram('npx', ['--no', '--', 'esbuild', ...sources, ...flags])).toMatchObject({
      code: 0,
    });
    // Beside that package.json, `sendrx` is the release.
    for (const script of ['worker.js', 'caller.js']) {
      fs.copyFileSync(path.join(__dirname, script), path.join(folder, script));
    }
  });

  it('has a worker that serves this pool', () => expectToWork(current, released));
  it('has a pool that calls this worker', () => expectToWork(released, current));
});
