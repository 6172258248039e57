import fs from 'node:fs';
import path from 'node:path';
import vm from 'node:vm';
import * as rx from 'rxjs';
import * as sx from 'sendrx';
import ts from 'typescript';
import { root } from '../support/programs.js';
import { type Kit, testPairs } from './compare.js';

const page = fs.readFileSync(path.join(root, 'docs/names.md'), 'utf8');
const section = page.split('## From RxJS')[1]!.split('\n## ')[0]!;
const rowsOf = (text: string) =>
  [...text.matchAll(/^\| (`.+?) +\| (.+?) +\|$/gm)].map(([, theirs, ours]) => [theirs!, ours!] as const);
const namesIn = (cell: string) => [...cell.matchAll(/`(\w+)[^`]*`/g)].map((match) => match[1]!);

/** The names of the values and types that these files export. */
function exportsOf(...files: string[]) {
  const paths = files.map((file) => path.join(root, file));
  const program = ts.createProgram(paths, { types: [], noLib: true, module: ts.ModuleKind.Preserve });
  const checker = program.getTypeChecker();
  const modules = paths.map((file) => checker.getSymbolAtLocation(program.getSourceFile(file)!)!);
  return new Set(modules.flatMap((module) => checker.getExportsOfModule(module).map(({ name }) => name)));
}

describe('the names page', () => {
  const entries = ['', 'operators', 'ajax', 'fetch', 'webSocket', 'testing'];
  const theirs = exportsOf(...entries.map((entry) => `node_modules/rxjs/dist/types/${entry}/index.d.ts`));
  const ours = exportsOf('dist/esm/index.d.ts');
  const listed = rowsOf(section).flatMap(([cell]) => namesIn(cell));

  it('says what to write for each export of RxJS that sendrx does not have', () => {
    expect(theirs.size).toBeGreaterThan(200);
    expect([...theirs].filter((name) => !ours.has(name) && !listed.includes(name))).toEqual([]);
  });

  it('lists only exports of RxJS', () => {
    expect(listed.filter((name) => !theirs.has(name))).toEqual([]);
  });

  it('recommends only types that sendrx exports', () => {
    const types = rowsOf(section.split('### Types')[1]!).flatMap(([, cell]) => namesIn(cell));
    expect(types.filter((name) => /^[A-Z]/.test(name) && !ours.has(name))).toEqual([]);
  });
});

/** Runs the code of a cell. If that is a pipe step, it is applied to `a`. */
function evaluate<Input>(cell: string, library: object, { a, b, n, risky }: Kit<Input>) {
  const scope = { ...library, a, b, x: n, f: (value: number) => risky(value) === n };
  const result = vm.compileFunction(`return ${cell.slice(1, -1)}`, [], { contextExtensions: [scope] })();
  return typeof result === 'function' ? result(a) : result;
}

describe('written another way,', () => {
  const recipes = rowsOf(section.split('### ')[1]!);
  testPairs(
    Object.fromEntries(
      recipes.map(([theirs, ours]) => [
        theirs,
        { ours: (k) => evaluate(ours, sx, k), theirs: (k) => evaluate(theirs, rx, k) },
      ]),
    ),
  );
});
