// The task module of the specs. Tasks and specs may be in different processes, so they talk through files.
import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';

class NotFound extends Error {
  name = 'NotFound';
  constructor(id) {
    super(`No user ${id}`, { cause: new RangeError('out of range', { cause: 404 }) });
    this.id = id;
    this.code = 'E_USER';
  }
}

class Banned extends NotFound {
  name = 'Banned';
}

export const notAFunction = 7;
export const echo = (value) => value;
export const add = (a, b) => a + b;
export const bytes = (length) => new Uint8Array(length);
export const giveFunction = () => ({ callback() {} });
export const bump = (counter) => ++counter.count;
export const note = (log, line) => fs.appendFileSync(log, `${line}\n`);

export async function slowEcho({ ms, value }) {
  await sleep(ms);
  return value;
}

export function rethrow(value) {
  throw value;
}

export async function raise(kind) {
  if (kind === 'listed') throw new NotFound(7);
  if (kind === 'derived') throw new Banned(8);
  if (kind === 'system') fs.readFileSync('/no/such/file');
  if (kind === 'aggregate') throw new AggregateError([new NotFound(1), 'plain'], 'several');
  if (kind === 'dom') throw new DOMException('too slow', 'TimeoutError');
  const error = new TypeError('awkward');
  error.self = error;
  error.details = { retry() {}, inner: new NotFound(2), when: new Date(5) };
  Object.defineProperty(error, 'broken', { get: () => rethrow('no'), enumerable: true });
  Object.defineProperty(error, '__proto__', { value: 'a field', enumerable: true });
  throw error;
}

/** Runs until the file `<log>.open` exists or it is stopped, and logs how it goes. */
export async function hold({ log, name = 'held', failCleanUp = false }) {
  note(log, `start ${name}`);
  try {
    while (!fs.existsSync(`${log}.open`)) await sleep(5, undefined, { signal: this.signal });
    return name;
  } finally {
    await sleep(20);
    note(log, `end ${name}`);
    if (failCleanUp) rethrow(new Error('clean-up failed'));
  }
}

/** Fails once another task has started. */
export async function holdOrFail(options) {
  if (!options.fail) return hold.call(this, options);
  while (!fs.existsSync(options.log)) await sleep(5);
  throw new NotFound(0);
}

/** As `hold`, but deaf to a stop. It says which process it is in. */
export async function holdOn(log) {
  note(log, process.pid);
  while (!fs.existsSync(`${log}.open`)) await sleep(5);
  return process.pid;
}

/** Never gives way to the event loop. */
export function spin(log) {
  note(log, 'start');
  while (!this.stopRequested && !fs.existsSync(`${log}.open`));
  note(log, `end, aborted: ${this.signal.aborted}`);
}
