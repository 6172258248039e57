import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { useRedis } from '../bullmq/support.js';
import { root, runProgram } from '../support/programs.js';

const redis = useRedis();

it('counts primes on a worker process', async () => {
  const worker = spawn(process.execPath, ['build/samples/primes/worker.js', redis.url], {
    cwd: root,
    stdio: 'ignore',
  });
  const exited = once(worker, 'exit');
  try {
    expect(
      await runProgram(process.execPath, ['build/samples/primes/main.js', '10000000', redis.url]),
    ).toEqual({
      code: 0,
      stdout: 'There are 664579 primes below 10000000.\n',
      stderr: '',
    });
  } finally {
    worker.kill('SIGTERM');
  }
  expect(await exited).toEqual([143, null]);
});
