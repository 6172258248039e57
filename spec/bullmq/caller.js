// A pool process of the specs. It makes a call of each kind to a worker over ../tasks/tasks.js, and prints how they end.
import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { get, settle } from 'sendrx';
import { queuePool } from 'sendrx/bullmq';

const { log, ...options } = JSON.parse(process.argv[2]);
const pool = queuePool({ ...options, maxPayload: 100_000, stopGrace: 30_000 });
const failureOf = async (name, args) => (await settle(pool.run(name, args))).error.name;

const held = pool.run('hold', [{ log }]).submit();
while (!fs.existsSync(log)) await sleep(5);
held.stop();

console.log(
  JSON.stringify({
    stop: [(await held.finished).kind, fs.readFileSync(log, 'utf8')],
    value: (await get(pool.run('echo', [new Map([[1, new Date(5)]])]))).get(1).getTime(),
    thrown: await failureOf('raise', ['listed']),
    unknown: await failureOf('missing'),
    uncloneable: await failureOf('giveFunction'),
    tooLarge: await failureOf('bytes', [100_000]),
  }),
);
await pool.shutdown();
