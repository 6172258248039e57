import fs from 'node:fs';
import os from 'node:os';
import { get } from 'sendrx';
import { isolate, type SchedulingOptions, ThreadSetupError, type WorkerPool } from 'sendrx/pool';
import { runModule, runProgram } from '../support/programs.js';
import { failureOf, until } from '../tasks/support.js';
import { blocker, fixture, usePools } from './support.js';

const open = usePools();
const [OTHER, FIFO, RR, BATCH] = [0, 1, 2, 3];

it.each([
  [{ nice: 20 }, 'nice'],
  [{ profile: 'fast' }, 'profile must be one of'],
  [{ numaNode: -1 }, 'numaNode'],
  [{ numaNode: 0, cpus: [0] }, 'cpus must be left out when there is a numaNode'],
  [undefined, 'options'],
])('configure refuses %j at the call', (options, message) => {
  expect(() => open().configure(options as never)).toThrow(`configure: ${message}`);
});

(process.platform === 'linux' ? describe : describe.skip)('on Linux', () => {
  function factsOf(systemId: number | undefined) {
    const read = (file: string) => fs.readFileSync(`/proc/self/task/${systemId}/${file}`, 'utf8');
    const fields = read('stat').split(') ').at(-1)!.split(' ').map(Number);
    const cpus = /Cpus_allowed_list:\s*(.*)/.exec(read('status'))![1]!;
    return { nice: fields[16]!, realTime: fields[37], policy: fields[38], cpus };
  }
  const threadsOf = (pool: WorkerPool) => pool.workers().map(({ systemId }) => factsOf(systemId));
  const own = () => factsOf(process.pid);
  const allowed = () => own().cpus.match(/\d+/g)!.map(Number);
  const nicer = () => Math.min(os.getPriority() + 1, 19);

  async function started(threads: number, options: SchedulingOptions = {}) {
    const pool = open({ threads, minThreads: threads, ...options });
    await until(() => pool.workers().every(({ state }) => state === 'idle'));
    return pool;
  }

  describe('configure', () => {
    it('changes a busy thread and an idle one, and no other', async () => {
      const [pool, slow, before, cpu] = [await started(2), blocker(), own(), allowed().at(-1)!];
      pool.post('block', [slow.cells]);
      await slow.begun();
      await pool.configure({ nice: nicer(), schedulingPolicy: 'batch', cpus: [cpu] });
      const facts = threadsOf(pool);
      slow.release();
      expect(facts).toEqual(Array(2).fill({ nice: nicer(), realTime: 0, policy: BATCH, cpus: String(cpu) }));
      expect(own()).toEqual(before);
    });

    it('changes threads that are starting, and those to come', async () => {
      const pool = open({ minThreads: 1, nice: os.getPriority() });
      await pool.configure({ nice: nicer() });
      expect(threadsOf(pool)).toMatchObject([{ nice: nicer() }]);
      const [{ id }] = pool.workers() as [never];
      await failureOf(pool.run('exit', [1]));
      expect(await get(pool.run('systemFacts'))).toMatchObject({ nice: nicer() });
      expect(pool.workers()[0]!.id).not.toBe(id);
    });

    it('changes a thread that is started meanwhile', async () => {
      const [pool, slow] = [open({ threads: 3, minThreads: 1 }), blocker()];
      const changing = pool.configure({ schedulingPolicy: 'batch' });
      for (let n = 0; n < 3; n++) pool.post('block', [slow.cells]);
      await changing;
      slow.release();
      expect(threadsOf(pool)).toMatchObject(Array(3).fill({ policy: BATCH }));
    });

    it('keeps what it is not given, and takes calls in order', async () => {
      const cpus = [allowed().at(-1)!, allowed()[0]!];
      const pool = await started(2, { nice: nicer() });
      await Promise.all([
        pool.configure({ cpus, schedulingPolicy: 'batch' }),
        pool.configure({ oneCpuEach: true, schedulingPolicy: 'other', nice: undefined }),
      ]);
      expect(threadsOf(pool)).toMatchObject(
        cpus.map((cpu) => ({ cpus: String(cpu), nice: nicer(), policy: OTHER })),
      );
    });

    it('rejects options that do not go with those in force', async () => {
      await expect(open().configure({ realTimePriority: 5 })).rejects.toThrow('must be "fifo" or "rr"');
      await expect(open().configure({ oneCpuEach: true })).rejects.toThrow('cpus must be a list');
    });

    it('puts every thread back if one is refused, and starts no later one that way', async () => {
      const pool = await started(2);
      const before = threadsOf(pool);
      const change = { cpus: [allowed()[0]!, 8191], oneCpuEach: true, schedulingPolicy: 'batch' } as const;
      const error = await pool.configure(change).catch((error) => error);
      expect([error, error.option]).toEqual([expect.any(ThreadSetupError), 'cpus']);
      expect(threadsOf(pool)).toEqual(before);
      await failureOf(pool.run('exit', [1]));
      await until(() => pool.workers().filter(({ state }) => state === 'idle').length === 2);
      expect(threadsOf(pool)).toEqual(before);
    });

    it('mends at once a pool whose threads could not start', async () => {
      const pool = open({ cpus: [8191] });
      await failureOf(pool.run('echo'));
      await pool.configure({ cpus: [allowed()[0]!] });
      expect(await get(pool.run('echo', [1]))).toBe(1);
    });

    it('passes over threads that exit', async () => {
      const pool = await started(2);
      const changing = pool.configure({ nice: nicer() });
      await pool.shutdown();
      await expect(changing).resolves.toBeUndefined();
    });

    const program = (code: string) =>
      runModule(`
        import os from 'node:os';
        import { get } from 'sendrx';
        import { workerPool } from 'sendrx/pool';
        const pool = workerPool(${JSON.stringify(fixture('tasks.js'))}, { threads: 1, minThreads: 1 });
        ${code}`);

    it('keeps the process alive until it is done, and no longer', async () => {
      const result = await program(`
        await pool.configure({ nice: ${nicer()} });
        console.log(String(os.getPriority(pool.workers()[0].systemId)));`);
      expect(result).toEqual({ code: 0, stdout: `${nicer()}\n`, stderr: '' });
    });

    it('says that a higher priority was refused, and takes back the rest', async () => {
      const { stdout } = await program(`
        await get(pool.run('echo'));
        if (process.getuid() === 0) process.setuid(65534);
        await pool.configure({ nice: -20, schedulingPolicy: 'batch' }).catch(({ message }) => console.log(message));
        console.log('policy', String((await get(pool.run('systemFacts'))).policy));`);
      expect(stdout).toMatch(/^A thread could not be given its nice: .*permission denied.*\npolicy 0\n$/);
    });

    it('moves into and out of a real-time policy, where that is allowed', async () => {
      const pool = await started(1);
      const entering = () => pool.configure({ schedulingPolicy: 'fifo', realTimePriority: 3 });
      if ((await runProgram('chrt', ['--fifo', '3', 'true'])).code !== 0)
        return expect(entering()).rejects.toMatchObject({ option: 'schedulingPolicy' });
      await entering();
      expect(threadsOf(pool)).toMatchObject([{ policy: FIFO, realTime: 3 }]);
      await pool.configure({ schedulingPolicy: 'rr' });
      expect(threadsOf(pool)).toMatchObject([{ policy: RR, realTime: 3 }]);
      await pool.configure({ profile: 'throughput' });
      expect(threadsOf(pool)).toMatchObject([{ policy: BATCH, realTime: 0 }]);
    });
  });

  describe('profile', () => {
    it('throughput is batch work at the priority of the process', async () => {
      const facts = await get(isolate(fixture('tasks.js'), { profile: 'throughput' }).run('systemFacts'));
      expect(facts).toMatchObject({ nice: os.getPriority(), policy: BATCH });
    });

    it('background is batch work at the lowest priority, over what was set before', async () => {
      const pool = await started(1, { nice: nicer(), schedulingPolicy: 'other' });
      await pool.configure({ profile: 'background' });
      expect(threadsOf(pool)).toMatchObject([{ nice: 19, policy: BATCH }]);
    });

    it('lowLatency is a high priority, where that is allowed', async () => {
      const pool = await started(1, { schedulingPolicy: 'batch' });
      const { stdout } = await runProgram('nice', ['-n', String(-10 - os.getPriority()), 'nice']);
      const changing = pool.configure({ profile: 'lowLatency' });
      if (Number(stdout) !== -10) return expect(changing).rejects.toMatchObject({ option: 'nice' });
      await changing;
      expect(threadsOf(pool)).toMatchObject([{ nice: -10, policy: OTHER }]);
    });

    it('gives way to an option beside it', async () => {
      const pool = await started(1, { profile: 'background', nice: nicer() });
      expect(threadsOf(pool)).toMatchObject([{ nice: nicer(), policy: BATCH }]);
    });
  });

  describe('numaNode', () => {
    function nodeOf(cpu: number) {
      const link = fs.readdirSync(`/sys/devices/system/cpu/cpu${cpu}`).find((name) => /^node\d/.test(name));
      return Number(link?.slice('node'.length) ?? 0);
    }
    const cpusIn = (list: string) =>
      list.split(',').flatMap((part) => {
        const [first, last = first] = part.split('-').map(Number) as [number, number?];
        return Array.from({ length: last - first + 1 }, (_, index) => first + index);
      });

    it('replaces cpus with those of the node', async () => {
      const cpu = allowed()[0]!;
      const pool = await started(1, { cpus: [cpu] });
      await pool.configure({ numaNode: nodeOf(cpu) });
      const expected = cpusIn(own().cpus).filter((each) => nodeOf(each) === nodeOf(cpu));
      expect(cpusIn(threadsOf(pool)[0]!.cpus)).toEqual(expected);
    });

    it('leaves out the CPUs that the process may not use', async () => {
      const cpu = allowed().at(-1)!;
      const code = `
        import { get } from 'sendrx';
        import { workerPool } from 'sendrx/pool';
        const pool = workerPool(${JSON.stringify(fixture('tasks.js'))}, { numaNode: ${nodeOf(cpu)} });
        console.log((await get(pool.run('systemFacts'))).cpus);`;
      const node = [process.execPath, '--input-type=module', '-e', code];
      expect((await runProgram('taskset', ['--cpu-list', String(cpu), ...node])).stdout).toBe(`${cpu}\n`);
    });

    it('throws for a node that the machine lacks', () => {
      expect(() => open({ numaNode: 1023 })).toThrow(
        'A thread could not be given its numaNode: this machine has no NUMA node 1023, only ',
      );
    });
  });
});
