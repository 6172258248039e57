// Joins the modules of dist/esm into a few files for Node, whose time to load a package goes by the number of files.
// Rollup does it, because esbuild renames each class that refers to itself, and makes every `const` a `var`.
import fs from 'node:fs';
import path from 'node:path';
import { rollup } from 'rollup';

const MODULES = path.resolve('dist/esm');
const BUNDLED = path.join(MODULES, 'bundled');
/** The module that sendrx/debug reads the layout from. It is empty in MODULES, and written afresh in BUNDLED. */
const LAYOUT = path.join(MODULES, 'debug/layout.js');

/** For each entry of package.json, the name of the file that Node gets and the module that bundlers get. */
function entries() {
  const { exports } = JSON.parse(fs.readFileSync('package.json', 'utf8'));
  const targets = Object.values(exports).flatMap((conditions) => conditions.import ?? []);
  return Object.fromEntries(targets.map((target) => [path.basename(target.node, '.js'), target.default]));
}

/** Of two functions with one name, Rollup calls one `name$1`. This gives it its name back, for stack traces. */
function restoreNames(code) {
  const renamed = /^(?:(?:async )?function\*? |const (?=\S+ = (?:async )?\([^()]*\) =>))(\w+)(\$\d+)\b/gm;
  const lines = [...code.matchAll(renamed)].map(
    ([, name, suffix]) => `Object.defineProperty(${name}${suffix}, 'name', { value: '${name}' });`,
  );
  return [code, ...lines].join('\n');
}

/** The modules of a chunk in order, each after the number of the line that it begins on. */
function layoutOf({ code, modules }) {
  let offset = 0;
  let line = 1;
  return Object.entries(modules).flatMap(([file, module]) => {
    if (!module.code) return [];
    const start = code.indexOf(module.code, offset);
    if (start < 0) throw new Error(`${file} cannot be found in its chunk`);
    line += code.slice(offset, start).split('\n').length - 1;
    offset = start;
    return [[line, path.relative(MODULES, file).replaceAll(path.sep, '/')]];
  });
}

const build = await rollup({
  input: entries(),
  external: (id, _importer, isResolved) => (isResolved ? id === LAYOUT : !id.startsWith('.')),
  makeAbsoluteExternalsRelative: false,
  // Node should run the very code that the specs test.
  treeshake: false,
  onwarn(warning) {
    throw new Error(warning.message);
  },
});

fs.rmSync(BUNDLED, { recursive: true, force: true });
const { output } = await build.write({
  dir: BUNDLED,
  chunkFileNames: 'sendrx-shared-[name].js',
  // Otherwise the core would be cut up by which entries use which parts of it.
  manualChunks: { core: [path.join(MODULES, 'index.js')] },
  paths: { [LAYOUT]: './layout.js' },
  hoistTransitiveImports: false,
  minifyInternalExports: false,
  plugins: [{ name: 'restore-names', renderChunk: restoreNames }],
});

const layout = Object.fromEntries(output.map((chunk) => [chunk.fileName, layoutOf(chunk)]));
fs.writeFileSync(path.join(BUNDLED, 'layout.js'), `export const LAYOUT = ${JSON.stringify(layout)};\n`);
