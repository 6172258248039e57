// A worker process of the specs. Its argument is the options of serveTasks as JSON, with `threads` for a pool,
// and `module` for other tasks than the usual ones.
import { serveTasks } from 'sendrx/bullmq';
import { runMain } from 'sendrx/node';
import { workerPool } from 'sendrx/pool';

const usualTasks = new URL('../tasks/tasks.js', import.meta.url);
const { threads, module = usualTasks, ...options } = JSON.parse(process.argv[2]);

// It must not outlive a test run that was killed.
process.stdin
  .on('end', () => process.exit(1))
  .resume()
  .unref();
runMain(serveTasks(threads ? workerPool(module, { threads }) : module, options));
