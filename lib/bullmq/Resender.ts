import type { Command, Redis } from 'ioredis';
import { isPassingRefusal } from './refusals.js';

/** How the owner of a connection wants refused commands treated. */
export interface ResendPolicy {
  /** Whether to go on with a command that has been held back for `ms` in all. If not, it rejects with its refusal. */
  persists(command: string, ms: number): boolean;
  /** Hears of each refusal that is waited out. */
  onRefusal?(error: Error): void;
}

/** ioredis sends these to set a connection up, and starts afresh if they fail. */
const HANDSHAKE: ReadonlySet<string> = new Set(['hello', 'auth', 'select', 'client', 'readonly', 'info']);

const ignore = (): void => {};

/**
 * Sends a command again, after a pause, if Redis refuses it for a reason that passes. It sits inside the client so that
 * it covers BullMQ's commands too. A later command can overtake one that is held back.
 */
export class Resender {
  private readonly send: Redis['sendCommand'];
  /** ioredis sends a command more than once, if it had to wait for a connection. */
  private readonly known: WeakSet<Command> = new WeakSet();
  /** For each command that is held back, the function that gives it up. */
  private readonly held: Set<() => void> = new Set();
  private isOn: boolean = true;

  /** @param pauseBefore Gives the time to wait before an attempt. The first repeat is attempt 1. */
  constructor(
    private readonly redis: Redis,
    private readonly pauseBefore: (attempt: number) => number,
    private readonly policy: ResendPolicy,
  ) {
    this.send = redis.sendCommand.bind(redis);
    redis.sendCommand = (command, pipeline) => {
      if (!this.known.has(command)) {
        this.known.add(command);
        const isHandshake = redis.status !== 'ready' && HANDSHAKE.has(command.name);
        if (this.isOn && pipeline === undefined && !isHandshake) this.guard(command);
        // ioredis 5 subscribes again after a reconnection, and does not expect that to fail.
        if (command.name === 'subscribe') command.promise.catch(ignore);
      }
      return this.send(command, pipeline);
    };
  }

  /** Makes a call whose command is not to be sent again. */
  exempt<T>(call: () => T): T {
    const wasOn = this.isOn;
    this.isOn = false;
    try {
      return call();
    } finally {
      this.isOn = wasOn;
    }
  }

  /** Rejects the commands that are held back, and holds back no more. */
  close(): void {
    this.isOn = false;
    for (const giveUp of this.held) giveUp();
  }

  private guard(command: Command): void {
    const { reject } = command;
    let attempt = 0;
    let waited = 0;

    const hold = (refusal: Error): void => {
      const pause = this.pauseBefore(++attempt);
      const giveUp = (): void => {
        clearTimeout(timer);
        this.held.delete(giveUp);
        reject(refusal);
      };
      const timer = setTimeout(() => {
        if (!this.policy.persists(command.name, waited)) return giveUp();
        this.held.delete(giveUp);
        waited += pause;
        // ioredis 5 would write some commands in the middle of a handshake, and lose them if that failed.
        if (this.redis.status !== 'ready') return hold(refusal);
        // A script wraps `reject` each time that it is written, and the wrappers must not pile up.
        command.reject = intercept;
        this.send(command);
      }, pause).unref();
      this.held.add(giveUp);
    };

    const intercept = (error: Error): void => {
      if (!this.isOn || !isPassingRefusal(error)) return reject(error);
      hold(error);
      this.policy.onRefusal?.(error);
    };
    command.reject = intercept;
  }
}
