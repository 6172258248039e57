import type { MessagePort } from 'node:worker_threads';
import type { PackedError } from '../tasks/packError.js';
import type { Reply } from '../tasks/Reply.js';
import type { Batch } from './batch.js';
import type { SystemSettings } from './systemSettings.js';

/** What a thread is started with. */
export interface ThreadData {
  readonly url: string;
  readonly port: MessagePort;
  readonly memory: SharedArrayBuffer;
  readonly system: SystemSettings;
}

/** A message from the pool. */
export type ToThread = Batch | readonly [kind: 'stop', ticket: number] | readonly [kind: 'exit'];

/** The last message of a turn. A stream that is not over yet has `paused`. */
export type TurnReply = Reply | readonly [kind: 'paused'];

/** A message from a thread. A thread takes its turns in order, so one about a turn is about the oldest that is open. */
export type FromThread =
  | TurnReply
  | readonly [kind: 'began']
  | readonly [kind: 'yield', value: unknown]
  | readonly [kind: 'setUp', systemId: number | undefined]
  | readonly [kind: 'ready']
  | readonly [kind: 'startFailed', option: string | undefined, cause: PackedError]
  | readonly [kind: 'badBatch', cause: Error]
  | typeof LOOK;

/** There are results on the board. */
export const LOOK = 0;
