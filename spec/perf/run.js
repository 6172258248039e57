// Runs the suites in ./suites, or those named: `npm run bench -- streams pool`. Each has a process of its own.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import { fileURLToPath } from 'node:url';

const folder = new URL('./suites/', import.meta.url);
const found = fs.readdirSync(folder).map((file) => file.replace(/\.js$/, ''));
const suites = ['jobs', ...found.filter((name) => name !== 'jobs')];
const chosen = process.argv.length > 2 ? process.argv.slice(2) : suites;

const unknown = chosen.filter((name) => !suites.includes(name));
if (unknown.length > 0) {
  console.error(`No suite called ${unknown.join(', ')}. There are: ${suites.join(', ')}.`);
  process.exit(2);
}

console.log(
  `Node ${process.version}, ${os.availableParallelism()} cores of ${os.cpus()[0]?.model}, ${os.type()}`,
);
for (const name of chosen) {
  console.log(`\n## ${name}\n`);
  const file = fileURLToPath(new URL(`${name}.js`, folder));
  if (spawnSync(process.execPath, ['--expose-gc', file], { stdio: 'inherit' }).status !== 0)
    process.exitCode = 1;
}
