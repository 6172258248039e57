import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { type Timeline, timeline } from 'sendrx/timetable';

/** The timeline in `file`, with the time since it was saved counted, or a new one if there is no such file. */
export function load(file: string): Timeline {
  return timeline({ from: existsSync(file) ? readFileSync(file) : undefined, countDowntime: true });
}

/** Writes beside the file and then renames, so that a crash leaves the old version or the new, and never half. */
export function save(jobs: Timeline, file: string): void {
  writeFileSync(`${file}.new`, jobs.serialize(), { flush: true });
  renameSync(`${file}.new`, file);
}
