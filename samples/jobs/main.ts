// Background jobs that survive a restart, or a crash.
//
//   node build/samples/jobs/main.js jobs.json report=5 backup=60   adds two jobs, due in so many seconds
//   node build/samples/jobs/main.js jobs.json                      goes on with those that are left
//
// Each job is an alarm, which is removed only once the job is done. So a job that was cut short runs again.
import { tap, timer } from 'sendrx';
import { type Timeline, timetable } from 'sendrx/timetable';
import { load, save } from './store.js';

const WORK_MS: number = 200;

function addJobs(jobs: Timeline, requests: readonly string[]): void {
  for (const request of requests) {
    const [, name, seconds] = /^(.+)=(\d+(?:\.\d+)?)$/s.exec(request) ?? [];
    if (name === undefined) throw new Error(`Expected name=seconds, but got "${request}"`);
    jobs.addAlarm(name, Number(seconds) * 1000);
  }
}

function serve(jobs: Timeline, file: string): void {
  const table = timetable();
  table.onError(({ description, error }) => {
    console.error(`${description} failed: ${String(error)}`);
    process.exitCode = 1;
  });

  const complete = (name: string): void => {
    jobs.remove(name);
    save(jobs, file);
    console.log(`done ${name}`);
  };
  const start = (name: string): void => {
    console.log(`started ${name}`);
    // A wait stands in for the real work.
    table.after(0, () => timer(WORK_MS).pipe(tap(() => complete(name))), { description: name });
  };

  const alarms = jobs.events.submit(({ name }) => start(name));
  const stop = async (): Promise<void> => {
    alarms.stop();
    await table.shutdown({ timeout: 5000 });
    jobs.close();
    console.log(`stopped with ${jobs.list().length} left`);
  };
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => void stop());

  for (const { name, state, remaining } of jobs.list()) {
    // Its alarm has rung, and yet it was not removed.
    if (state === 'finished') start(name);
    else console.log(`waiting ${name}, ${Math.ceil(remaining / 1000)} s`);
  }
}

const [file, ...requests] = process.argv.slice(2);
try {
  if (file === undefined) throw new Error('Usage: main.js FILE [name=seconds ...]');
  const jobs = load(file);
  addJobs(jobs, requests);
  save(jobs, file);
  serve(jobs, file);
} catch (error) {
  console.error((error as Error).message);
  process.exit(2);
}
