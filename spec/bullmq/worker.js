// A worker process of the specs. Its argument is the options of serveTasks as JSON, with `threads` for a pool.
import { serveTasks } from 'sendrx/bullmq';
import { runMain } from 'sendrx/node';
import { workerPool } from 'sendrx/pool';

const { threads, ...options } = JSON.parse(process.argv[2]);
const module = new URL('../tasks/tasks.js', import.meta.url);

// It must not outlive a test run that was killed.
process.stdin
  .on('end', () => process.exit(1))
  .resume()
  .unref();
runMain(serveTasks(threads ? workerPool(module, { threads }) : module, options));
