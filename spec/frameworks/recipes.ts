import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { examplesIn } from '../support/examples.js';
import { root, runModule } from '../support/programs.js';

/** Writes a titled block of docs/frameworks.md as JavaScript, so that the specs try the very recipe. Gives its path. */
export function recipe(title: string, format: 'cjs' | 'mjs') {
  const { code } = examplesIn('docs/frameworks.md').find((example) => example.title === title)!;
  const module = format === 'cjs' ? ts.ModuleKind.CommonJS : ts.ModuleKind.ESNext;
  const compilerOptions = { module, target: ts.ScriptTarget.ES2022 };
  const file = path.join(root, 'build/recipes', title.replace(/ts$/, format));
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, ts.transpileModule(code, { compilerOptions }).outputText);
  return file;
}

/** For packages that jest cannot load: runs an ES module on the built package, and gives the JSON that it prints. */
export async function printedBy(code: string) {
  const { code: exitCode, stdout, stderr } = await runModule(code);
  expect({ exitCode, stderr }).toEqual({ exitCode: 0, stderr: '' });
  return JSON.parse(stdout);
}
