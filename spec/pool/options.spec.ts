import fs from 'node:fs';
import { get } from 'sendrx';
import { ThreadSetupError, workerPool } from 'sendrx/pool';
import { runModule } from '../support/programs.js';
import { failureOf, until } from '../tasks/support.js';
import { blocker, fixture, usePools } from './support.js';

const open = usePools();

it.each([
  [{ threads: 0 }, 'threads must be an integer from 1 to 1024, but got 0'],
  [{ threads: 1, minThreads: 2 }, 'threads must be an integer from 2'],
  [{ minThreads: -1 }, 'minThreads'],
  [{ idleTimeout: -1 }, 'idleTimeout'],
  [{ maxQueue: 0.5 }, 'maxQueue'],
  [{ stopGrace: NaN }, 'stopGrace'],
  [{ resourceLimits: { stackSizeMb: -1 } }, 'resourceLimits.stackSizeMb'],
  [{ name: 'two\nlines' }, 'name'],
  [{ nice: 20 }, 'nice'],
  [{ schedulingPolicy: '--help' }, 'schedulingPolicy must be one of'],
  [{ realTimePriority: 5 }, 'schedulingPolicy must be "fifo" or "rr"'],
  [{ cpus: [] }, 'cpus must be a list'],
  [{ cpus: ['0'] }, 'cpus[0]'],
  [{ oneCpuEach: true }, 'cpus must be a list'],
  [null, 'options'],
])('refuses %j', (options, message) => {
  expect(() => workerPool(fixture('tasks.js'), options as never)).toThrow(`workerPool: ${message}`);
});

it.each([
  { nice: 1 },
  { cpus: [0] },
  { schedulingPolicy: 'batch' },
  { profile: 'background' },
  { numaNode: 0 },
] as const)('refuses %j off Linux', (options) => {
  const platform = Object.getOwnPropertyDescriptor(process, 'platform')!;
  Object.defineProperty(process, 'platform', { value: 'darwin' });
  try {
    expect(() => open(options)).toThrow(
      `A thread could not be given its ${Object.keys(options)[0]}: that needs Linux, and this is darwin`,
    );
  } finally {
    Object.defineProperty(process, 'platform', platform);
  }
});

(process.platform === 'linux' ? describe : describe.skip)('on Linux', () => {
  const cpusOf = (task: string) =>
    /Cpus_allowed_list:\s*(.*)/.exec(fs.readFileSync(`/proc/${task}/status`, 'utf8'))![1]!;
  const allowed = () => cpusOf('self').match(/\d+/g)!.map(Number);

  it('sets the name, priority, policy and CPUs of its threads, and of no other', async () => {
    const [before, cpu] = [cpusOf('self'), allowed()[0]!];
    const pool = open({ name: 'a-name-of-ééé-length', nice: 19, schedulingPolicy: 'batch', cpus: [cpu] });
    const facts = await get(pool.run('systemFacts'));
    const SCHED_BATCH = 3;
    const id = pool.workers()[0]!.systemId;
    expect(facts).toEqual({ name: 'a-name-of-é-0', id, nice: 19, policy: SCHED_BATCH, cpus: String(cpu) });
    expect(cpusOf('self')).toBe(before);
  });

  it('gives each thread one CPU', async () => {
    const cpus = [allowed().at(-1)!, allowed()[0]!];
    const pool = open({ threads: 3, cpus, oneCpuEach: true });
    const slow = blocker();
    for (let n = 0; n < 3; n++) pool.post('block', [slow.cells]);
    await until(() => pool.stats().running === 3);
    slow.release();
    expect(pool.workers().map(({ systemId }) => Number(cpusOf(`self/task/${systemId}`)))).toEqual([
      ...cpus,
      cpus[0],
    ]);
  });

  it('fails its tasks if any of the CPUs is not to be had', async () => {
    for (const cpus of [[8191], [allowed()[0]!, 8191]]) {
      const error = await failureOf(open({ cpus }).run('echo'));
      expect([error, error.option]).toEqual([expect.any(ThreadSetupError), 'cpus']);
    }
  });

  it('names a program that is missing', async () => {
    const { stdout } = await runModule(`
      import { workerPool } from 'sendrx/pool';
      const pool = workerPool(${JSON.stringify(fixture('tasks.js'))}, { schedulingPolicy: 'idle' });
      process.env.PATH = ${JSON.stringify(fixture(''))};
      pool.run('echo').submit({ error: (error) => console.log(error.message) });`);
    expect(stdout).toMatch(/^A thread could not be given its schedulingPolicy: .*chrt ENOENT/);
  });
});
