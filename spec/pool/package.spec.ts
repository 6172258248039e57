import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { buildSync } from 'esbuild';
import { root, runModule, runProgram } from '../support/programs.js';
import { fixture } from './support.js';

const tasks = JSON.stringify(fixture('tasks.js'));

describe('the installed package', () => {
  // The awkward characters would break a path that was pasted into a URL.
  const project = fs.mkdtempSync(path.join(os.tmpdir(), "sendrx #1 100% 'é-"));
  const installed = path.join(project, 'node_modules/sendrx');
  beforeAll(() => {
    for (const part of ['dist', 'package.json']) {
      fs.cpSync(path.join(root, part), path.join(installed, part), { recursive: true });
    }
    fs.symlinkSync(path.join(root, 'node_modules/ts-pattern'), path.join(project, 'node_modules/ts-pattern'));
    fs.writeFileSync(path.join(project, 'tasks.mjs'), 'export const double = (n) => n * 2;');
    fs.copyFileSync(fixture('common.cjs'), path.join(project, 'tasks.cjs'));
  });
  afterAll(() => fs.rmSync(project, { recursive: true, force: true }));

  const requiring = (core: string, pool: string) =>
    `const { get } = require('${core}'), { workerPool } = require('${pool}');
     const locate = (name) => require.resolve(name);`;
  it.each([
    [
      'import',
      'main.mjs',
      `import { get } from 'sendrx'; import { workerPool } from 'sendrx/pool';
       const locate = (name) => new URL(name, import.meta.url);`,
    ],
    ['require', 'main.cjs', requiring('sendrx', 'sendrx/pool')],
    // Where Node can require an ES module it does, so the other build has to be asked for by its path.
    [
      'its CommonJS build',
      'old.cjs',
      requiring('./node_modules/sendrx/dist/cjs', './node_modules/sendrx/dist/cjs/pool'),
    ],
  ])(
    'runs both kinds of task module through %s, with no optional dependency',
    async (_title, file, imports) => {
      const program = `${imports}
      const results = ['./tasks.mjs', './tasks.cjs'].map((name) => get(workerPool(locate(name)).run('double', [21])));
      Promise.all(results).then((all) => console.log(all.join()));`;
      fs.writeFileSync(path.join(project, file), program);
      expect(await runProgram(process.execPath, [path.join(project, file)])).toEqual({
        code: 0,
        stdout: '42,42\n',
        stderr: '',
      });
    },
  );

  it.each([
    ['esm', [], /^ThreadSetupError: .*threadMain\.js is missing.*leave sendrx external/],
    ['cjs', [], /^ThreadSetupError: .*threadMain\.js is missing.*leave sendrx external/],
    ['esm', ['sendrx'], /^42/],
  ] as const)(
    'in a bundle of the format %s that leaves out %j prints %s',
    async (format, external, printed) => {
      const outfile = path.join(project, `bundle.${format === 'esm' ? 'mjs' : 'cjs'}`);
      const contents = `import { get } from 'sendrx'; import { workerPool } from 'sendrx/pool';
      get(workerPool(process.argv[2]).run('double', [21])).then(String, String).then(console.log);`;
      const stdin = { contents, resolveDir: project };
      buildSync({ stdin, outfile, format, external: [...external], bundle: true, platform: 'node' });
      const { stdout } = await runProgram(process.execPath, [outfile, path.join(project, 'tasks.mjs')]);
      expect(stdout).toMatch(printed);
    },
  );
});

describe('the process', () => {
  const withPool = (options: string, code: string) =>
    runModule(`
      import { get } from 'sendrx';
      import { workerPool } from 'sendrx/pool';
      const pool = workerPool(${tasks}, ${options});
      ${code}`);

  it('is not kept alive by an idle pool', async () => {
    const options = '{ minThreads: 1, threads: 2, idleTimeout: 1e12 }';
    expect(await withPool(options, '')).toEqual({ code: 0, stdout: '', stderr: '' });
    const used = await withPool(
      options,
      `await Promise.all([get(pool.run('echo')), get(pool.run('echo'))]);`,
    );
    expect(used).toEqual({ code: 0, stdout: '', stderr: '' });
  });

  it('is kept alive by a busy one, until the output of its tasks is written', async () => {
    const code = `await get(pool.run('echo')); pool.post('slowEcho', [{ ms: 100 }]); pool.post('print', [[1, 2, 3].map(String)]);`;
    expect(await withPool('{ threads: 1 }', code)).toEqual({ code: 0, stdout: '1\n2\n3\n', stderr: '' });
  });

  it('is kept alive by a shutdown, and not by its timeout', async () => {
    const code = `await get(pool.run('echo')); console.log(await pool.shutdown({ timeout: 1e9 }));`;
    expect((await withPool('{}', code)).stdout).toContain('true');
  });

  it('ends with the failure of a post that nobody hears', async () => {
    const { code, stderr } = await withPool('{}', `pool.post('raise', ['listed']);`);
    expect([code, stderr]).toEqual([1, expect.stringContaining('No user 7')]);
  });
});
