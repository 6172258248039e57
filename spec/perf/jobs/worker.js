// One library in a process of its own. Sent the name of a job, it does that once and answers with the CPU time in ms.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { jobs } from './jobs.js';

const library = await import(`./libraries/${process.argv[2]}.js`);
const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'sendrx-jobs-'));
const runs = {};

process.on('exit', () => fs.rmSync(folder, { recursive: true }));
process.on('message', async (name) => {
  const run = (runs[name] ??= jobs[name].prepare(folder));
  const before = process.cpuUsage();
  const check = await run(library.jobs[name]);
  const { user, system } = process.cpuUsage(before);
  check?.();
  process.send((user + system) / 1000);
});
process.send(Object.keys(library.jobs));
