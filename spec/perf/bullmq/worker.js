// One worker process, serving the same task through sendrx and through plain BullMQ, on a queue each.
import { Worker } from 'bullmq';
import { serveTasks } from 'sendrx/bullmq';
import { advance } from '../pool/tasks.js';

const { connection, concurrency } = JSON.parse(process.argv[2]);
serveTasks(new URL('../pool/tasks.js', import.meta.url), {
  queue: 'sendrx',
  connection,
  concurrency,
}).submit();
new Worker('plain', async (job) => advance(job.data), { connection, concurrency });
process.on('disconnect', () => process.exit());
