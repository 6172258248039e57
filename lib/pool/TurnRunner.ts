import type { Writable } from 'node:stream';
import type { MessagePort, Transferable } from 'node:worker_threads';
import { RingBuffer } from '../collections/RingBuffer.js';
import { describe, hasMethod } from '../errors/arguments.js';
import { Invocation, isThenable } from '../tasks/Invocation.js';
import { type Reply, uncloneable } from '../tasks/Reply.js';
import type { TaskModule } from '../tasks/TaskModule.js';
import { type Chunk, type Order, readBatch, type ReceivedTurn } from './batch.js';
import { type Board, TurnState } from './Board.js';
import { type FromThread, LOOK, type ToThread, type TurnReply } from './messages.js';
import { now } from './now.js';
import { outputTaken } from './outputTaken.js';

/** A stream gives up its thread at the first value after this long, so that a slow one keeps no other work out. */
const MAX_PULL_MS: number = 10;

/** An invocation that also looks on the board for its stop, since no message gets into a synchronous loop. */
class ThreadInvocation extends Invocation {
  private moving: object[] | undefined = undefined;

  /** @param ticket That of its latest turn. */
  constructor(
    private readonly board: Board,
    public ticket: number,
  ) {
    super();
  }

  override get stopRequested(): boolean {
    if (!super.stopRequested && this.board.is(this.ticket, TurnState.stopping)) this.stop();
    return super.stopRequested;
  }

  override transfer(...objects: object[]): void {
    (this.moving ??= []).push(...objects);
  }

  /** What is to move with the next message. */
  takeTransfer(): Transferable[] | undefined {
    const { moving } = this;
    this.moving = undefined;
    return moving as Transferable[] | undefined;
  }
}

interface OpenStream {
  readonly invocation: ThreadInvocation;
  readonly iterator: Iterator<unknown> | AsyncIterator<unknown>;
}

/** The pool's code on a thread. It takes the turns that it is sent one at a time, in order. */
export class TurnRunner {
  private readonly inbox: RingBuffer<ReceivedTurn> = new RingBuffer();
  private readonly streams: Map<number, OpenStream> = new Map();
  /** Set while a turn is running. */
  private current: ThreadInvocation | undefined = undefined;

  constructor(
    private readonly tasks: TaskModule,
    private readonly port: MessagePort,
    private readonly board: Board,
  ) {}

  receive(message: ToThread): void {
    if (message[0] === 'exit') return process.exit();
    if (message[0] === 'stop') return this.current?.ticket === message[1] ? this.current.stop() : undefined;
    readBatch(message, (turn) => this.inbox.push(turn));
    this.work();
  }

  private work(): void {
    while (this.current === undefined && this.inbox.size > 0) {
      const turn = this.inbox.shift();
      if (!this.board.change(turn.ticket, TurnState.waiting, TurnState.running)) continue;
      this.board.noteStart(turn.ticket, now());
      if (turn.announce) this.send(['began']);
      const reply = this.perform(turn);
      if (Array.isArray(reply) && !hasUnsentOutput()) this.finish(turn, reply as TurnReply);
      else void this.finishLater(turn, reply);
    }
  }

  private async finishLater(turn: ReceivedTurn, pending: TurnReply | Promise<TurnReply>): Promise<void> {
    const reply = await pending;
    if (hasUnsentOutput()) await outputSent();
    this.finish(turn, reply);
    this.work();
  }

  private finish({ ticket, announce, order }: ReceivedTurn, reply: TurnReply): void {
    const transfer = this.current!.takeTransfer();
    this.current = undefined;
    this.board.noteEnd(ticket, now());
    // A result on the board could overtake the messages that its turn has sent.
    const isSilent = !announce && Array.isArray(order);
    if (isSilent && reply[0] === 'value' && this.board.store(ticket, reply[1])) {
      if (this.board.ring()) this.send(LOOK);
      return;
    }
    this.board.set(ticket, TurnState.replied);
    try {
      this.send(reply, reply[0] === 'value' ? transfer : undefined);
    } catch (error) {
      this.send(uncloneable(error));
    }
  }

  private perform({ ticket, name, order: sent, mayShare }: ReceivedTurn): TurnReply | Promise<TurnReply> {
    const order = mayShare ? structuredClone(sent) : sent;
    const stream = 'stream' in order ? this.streams.get(order.stream) : undefined;
    const invocation = (this.current = stream?.invocation ?? new ThreadInvocation(this.board, ticket));
    invocation.ticket = ticket;
    if (!('kind' in order)) return invocation.call(this.tasks, name, order as unknown[]);
    if (order.kind === 'chunk') return this.runChunk(invocation, name, order.chunk);
    if (order.kind === 'close') return this.close(order.stream, ['stopped']);
    return this.pull(invocation, name, order);
  }

  private async runChunk(invocation: Invocation, name: string, chunk: Chunk): Promise<Reply> {
    const { items, start, end, args, seed } = chunk;
    const task = this.tasks.get(name);
    if (task === undefined) return invocation.call(this.tasks, name, []);
    let state = seed?.state;
    try {
      for (let index = start; index < end && !invocation.stopRequested; index++) {
        const item = items === undefined ? index : items[index];
        state = seed ? task.call(invocation, state, item, ...args) : task.call(invocation, item, ...args);
        if (isThenable(state)) state = await state;
      }
    } catch (error) {
      return invocation.threw(error);
    }
    return ['value', seed && state];
  }

  /** Sends up to `count` values of a stream, opening it first if this is its first turn. */
  private async pull(
    invocation: ThreadInvocation,
    name: string,
    { stream, count, args }: Extract<Order, { kind: 'pull' }>,
  ): Promise<TurnReply> {
    try {
      if (args !== undefined) {
        const opened = await invocation.call(this.tasks, name, args as unknown[]);
        if (opened[0] !== 'value') return opened;
        this.streams.set(stream, { invocation, iterator: iteratorOf(name, opened[1]) });
      }
      const { iterator } = this.streams.get(stream)!;
      const deadline = now() + MAX_PULL_MS;
      for (let left = count; left > 0 && !invocation.stopRequested; left--) {
        const step = await iterator.next();
        if (step.done) {
          this.streams.delete(stream);
          return ['value', undefined];
        }
        try {
          this.send(['yield', step.value], invocation.takeTransfer());
        } catch (error) {
          return await this.close(stream, uncloneable(error));
        }
        if (now() > deadline) break;
      }
    } catch (error) {
      this.streams.delete(stream);
      return invocation.threw(error);
    }
    return invocation.stopRequested ? this.close(stream, ['stopped']) : ['paused'];
  }

  /** Lets a stream's `finally` run, and replies so unless that throws. */
  private async close(stream: number, reply: Reply): Promise<Reply> {
    const { invocation, iterator } = this.streams.get(stream)!;
    this.streams.delete(stream);
    invocation.stop();
    try {
      await iterator.return?.();
      return reply;
    } catch (error) {
      return invocation.threw(error);
    }
  }

  private send(message: FromThread, transfer?: Transferable[]): void {
    this.port.postMessage(message, transfer);
  }
}

function iteratorOf(name: string, result: unknown): OpenStream['iterator'] {
  if (hasMethod(result, Symbol.asyncIterator))
    return (result as AsyncIterable<unknown>)[Symbol.asyncIterator]();
  if (hasMethod(result, Symbol.iterator)) return (result as Iterable<unknown>)[Symbol.iterator]();
  throw new TypeError(`stream: task ${describe(name)} must return an iterable, but gave ${describe(result)}`);
}

// A thread's output goes through the main thread, which may exit as soon as it has the reply: so the reply waits.
const hasUnsentOutput = (): boolean => isSending(process.stdout) || isSending(process.stderr);
const isSending = (output: Writable): boolean => output.writableLength > 0 && !output.writableCorked;

function outputSent(): Promise<unknown> {
  return Promise.all([process.stdout, process.stderr].filter(isSending).map(outputTaken));
}
