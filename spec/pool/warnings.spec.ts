import { isolate } from 'sendrx/pool';
import { takeWarnings } from '../support/warnings.js';
import { fixture, usePools } from './support.js';

const open = usePools();
const sum = { initial: 0, combine: () => 0 };

it.each<[string, string, (options: object) => unknown]>([
  ['workerPool', 'idleTimeout', (options) => open(options)],
  ["workerPool's resourceLimits", 'stackSizeMb', (resourceLimits) => open({ resourceLimits })],
  ['isolate', 'profile', (options) => isolate(fixture('tasks.js'), options)],
  ['run', 'transfer', (options) => open().run('echo', [], options)],
  ['stream', 'priority', (options) => open().stream('naturals', [], options)],
  ['post', 'description', (options) => open().post('echo', [], options)],
  ['map', 'concurrency', (options) => open().map('echo', options)],
  ['forEach', 'chunkSize', (options) => open().forEach('echo', [], options)],
  ['reduce', 'args', (options) => open().reduce('echo', [], { ...sum, ...options })],
  ['configure', 'numaNode', (options) => open().configure(options)],
  ['shutdown', 'timeout', (options) => open().shutdown(options)],
])('%s warns once of a misspelt %s', (caller, name, call) => {
  for (const key of [name, `${name}x`, `${name}x`]) call({ [key]: undefined });
  expect(takeWarnings()).toEqual([`${caller} ignores the option "${name}x". Did you mean "${name}"?`]);
});

it('warns of an option that belongs to another method', async () => {
  open().map('echo', { transfer: [] } as never);
  await open().configure({ threads: 2 } as never);
  expect(takeWarnings()).toEqual([
    expect.stringContaining('map ignores the option "transfer"'),
    expect.stringContaining('configure ignores the option "threads"'),
  ]);
});
