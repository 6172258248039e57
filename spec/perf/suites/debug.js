// What sendrx/debug costs: off, against a copy of the library with the hook cut out, and on. CASES and ROUNDS narrow it.
import { build, transform } from 'esbuild';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { figure, printTable, verdict } from '../report.js';
import { cases as streamCases } from '../streams/cases.js';
import { chosenFrom, geometricMean } from '../streams/compare.js';
import { cases as everydayCases } from '../streams/everyday.js';

const root = fileURLToPath(new URL('../../../', import.meta.url));
const bare = path.join(root, 'build/without-hook');
const rounds = Number(process.env.ROUNDS ?? 5);

async function copyWithoutHook() {
  fs.rmSync(bare, { recursive: true, force: true });
  for (const part of ['package.json', 'dist/esm', 'spec/perf/streams'])
    fs.cpSync(path.join(root, part), path.join(bare, part), { recursive: true });
  for (const name of fs.readdirSync(path.join(bare, 'dist/esm'), { recursive: true })) {
    const file = path.join(bare, 'dist/esm', name);
    const text = name.endsWith('.js') ? fs.readFileSync(file, 'utf8') : '';
    const cut = text
      .replace(/^import .*concepts\/watcher\.js';$/m, '')
      .replace(/\blocated\((name|'\w+'), /g, '(');
    if (cut === text || /^(debug|bundled)/.test(name) || name.endsWith('watcher.js')) continue;
    const { code } = await transform(cut, { define: { watcher: 'undefined' }, minifySyntax: true });
    fs.writeFileSync(file, code);
  }
  execFileSync(process.execPath, [path.join(root, 'scripts/bundle.js')], { cwd: bare });
}

async function bundleSize(resolveDir, names) {
  const { outputFiles } = await build({
    stdin: { contents: `export ${names} from './dist/esm/index.js';`, resolveDir },
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
  });
  return gzipSync(outputFiles[0].contents, { level: 9 }).length;
}

function measure(folder, name, flags = []) {
  const script = path.join(folder, 'spec/perf/streams/measureCpu.js');
  return Number(execFileSync(process.execPath, [...flags, script, name], { cwd: folder, stdio: 'pipe' }));
}

await copyWithoutHook();

const sizes = [];
for (const [title, names] of [
  ['from, map, filter and submit', '{ from, map, filter }'],
  ['everything in sendrx', '*'],
]) {
  const growth = (await bundleSize(root, names)) - (await bundleSize(bare, names));
  sizes.push([title, growth, verdict(growth <= 200)]);
}
printTable(['bundle, gzipped', 'bytes for the hook', 'at most 200'], sizes);

const cases = { ...streamCases, ...everydayCases };
const results = chosenFrom(cases).map((name) => {
  const fastest = new Map([bare, root].map((folder) => [folder, Infinity]));
  for (let round = 0; round < rounds; round++) {
    for (const folder of round % 2 ? [root, bare] : [bare, root])
      fastest.set(folder, Math.min(fastest.get(folder), measure(folder, name)));
  }
  const watched = measure(root, name, ['--import', 'sendrx/debug/register']);
  return {
    name,
    ms: fastest.get(bare),
    off: fastest.get(root) / fastest.get(bare),
    on: watched / fastest.get(bare),
    watched,
  };
});
const meanOf = (key) => `${figure(geometricMean(results.map((result) => result[key])))}x`;
printTable(
  ['CPU time', 'no hook, ms', 'off', 'watching', 'watching, ms'],
  [
    ...results.map(({ name, ms, off, on, watched }) => [
      cases[name].title,
      figure(ms),
      `${figure(off)}x`,
      `${figure(on)}x`,
      figure(watched),
    ]),
    ['geometric mean', '', meanOf('off'), meanOf('on'), ''],
  ],
);
