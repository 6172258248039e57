import fs from 'node:fs';
import path from 'node:path';
import { transform } from 'sucrase';
import { examplesIn } from '../support/examples.js';
import { root, runProgram } from '../support/programs.js';

const examples = examplesIn('docs/troubleshooting.md').filter(({ title }) => title !== undefined);
const folder = path.join(root, 'build/troubleshooting');

/** Without what differs from one run, or one version of Node, to the next. */
const steady = (text: string) =>
  text
    .replace(/(?<=waited )[\d.]+ m?s/g, '…')
    .replace(/^(Warning: Detected unsettled top-level await.*\n.*\n.*| {4}at .*(dist\/esm|node:).*\n)/gm, '')
    .trim();

it.each(examples.filter(({ language }) => language === 'ts'))(
  '$title prints what the page says',
  async ({ title, code }) => {
    const name = title!.replace(/\.ts$/, '.js');
    fs.mkdirSync(folder, { recursive: true });
    // Every line stays where it was.
    fs.writeFileSync(
      path.join(folder, name),
      transform(code, { transforms: ['typescript'], disableESTransforms: true }).code,
    );
    const { stdout, stderr } = await runProgram(
      process.execPath,
      ['--import', 'sendrx/debug/register', name],
      { cwd: folder },
    );
    const printed = (stdout + stderr)
      .replace(new RegExp(`(file://)?${folder}`, 'g'), '/app')
      .replaceAll(name, title!);
    const shown = examples.find((example) => example.language === 'text' && example.title === title)!;
    expect(steady(printed)).toBe(steady(shown.code));
  },
);
