import fs from 'node:fs';
import path from 'node:path';
import { examplesIn } from '../support/examples.js';
import { root } from '../support/programs.js';

// spec/docs compiles the jest files of the manual. They need jest to run, so that is done here.
const files = examplesIn('docs/testing.md').filter(({ title }) => title !== undefined);
const folder = path.join(root, 'build/examples/jest');
fs.mkdirSync(folder, { recursive: true });

describe.each(files)('$title', ({ title, code }) => {
  fs.writeFileSync(path.join(folder, title!), code);
  jest.requireActual(path.join(folder, title!));
});
