import type { MessagePort } from 'node:worker_threads';
import type { PackedError } from '../tasks/packError.js';
import type { Reply } from '../tasks/Reply.js';
import type { SystemSettings } from './systemSettings.js';

/** What a thread is started with. */
export interface ThreadData {
  readonly url: string;
  readonly port: MessagePort;
  readonly memory: SharedArrayBuffer;
  readonly system: SystemSettings;
}

/** A run of items to call a task with: those of an array, or else the indexes from `start` up to `end`. */
export interface Chunk {
  readonly items: ArrayLike<unknown> | undefined;
  readonly start: number;
  readonly end: number;
  /** What the task gets after the item. */
  readonly args: readonly unknown[];
  /** Present if the task is a step of a reduction, and takes the state first. */
  readonly seed: { readonly state: unknown } | undefined;
}

/** What a thread is to do in one turn. An array is the arguments of a plain call. */
export type Order =
  | readonly unknown[]
  | { readonly kind: 'chunk'; readonly chunk: Chunk }
  | {
      readonly kind: 'pull';
      readonly stream: number;
      readonly count: number;
      readonly args?: readonly unknown[];
    }
  | { readonly kind: 'close'; readonly stream: number };

/** A message from the pool. The turns of a batch, each a task's name and an order, have consecutive tickets. */
export type ToThread =
  | readonly [kind: 'batch', firstTicket: number, announce: boolean, ...turns: (string | Order)[]]
  | readonly [kind: 'stop', ticket: number]
  | readonly [kind: 'exit'];

/** The last message of a turn. A stream that is not over yet has `paused`. */
export type TurnReply = Reply | readonly [kind: 'paused'];

/** A message from a thread. A thread takes its turns in order, so one about a turn is about the oldest that is open. */
export type FromThread =
  | TurnReply
  | readonly [kind: 'began']
  | readonly [kind: 'yield', value: unknown]
  | readonly [kind: 'ready', systemId: number | undefined]
  | readonly [kind: 'startFailed', option: string | undefined, cause: PackedError]
  | typeof LOOK;

/** There are results on the board. */
export const LOOK = 0;
