import path from 'node:path';
import { pathToFileURL } from 'node:url';

export interface Majors {
  readonly bullmq: 5 | 6;
  readonly ioredis: 5 | 6;
}

/** The variables with which a child process runs on these major versions. */
export function environmentFor(majors: Majors) {
  const older = Object.entries(majors).filter(([, major]) => major === 5);
  return {
    NODE_OPTIONS: `--import ${pathToFileURL(path.join(__dirname, 'register.js'))}`,
    SPEC_ALIASES: JSON.stringify(Object.fromEntries(older.map(([name]) => [name, `${name}5`]))),
  };
}
