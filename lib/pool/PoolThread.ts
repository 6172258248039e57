import { types } from 'node:util';
import {
  MessageChannel,
  type MessagePort,
  receiveMessageOnPort,
  type Transferable,
  Worker,
} from 'node:worker_threads';
import { realTime } from '../index.js';
import { CloneError } from '../tasks/errors.js';
import type { PackedError } from '../tasks/packError.js';
import type { ThreadId } from '../tasks/TaskPool.js';
import { writeBatch } from './batch.js';
import { Board, TurnState } from './Board.js';
import { WorkerCrashError } from './errors.js';
import { forwardOutput } from './forwardOutput.js';
import { Line } from './Line.js';
import { type FromThread, LOOK, type ThreadData, type ToThread, type TurnReply } from './messages.js';
import { now } from './now.js';
import { type PoolSettings, systemSettingsOf } from './settings.js';
import { threadEntry } from './threadEntry.js';
import { type Turn, type TurnHolder, TurnQueue } from './TurnQueue.js';

/** How many messages are read in one go, before the event loop gets a turn. */
const MAX_READ: number = 1024;

/** Work, as the thread that runs its turns sees it. */
export interface TurnOwner {
  /** A turn has begun. Told only if the batch asked for it. */
  began(thread: PoolThread, startedAt: number): void;
  /** Only a stream has this. */
  yielded?(value: unknown): void;
  /** A turn is over. Its reply, or a failure, follows. */
  ran(thread: PoolThread, startedAt: number, endedAt: number): void;
  turnReplied(reply: TurnReply): void;
  /** A value that it yielded could not be read. Only a stream has this. */
  unreadable?(error: CloneError): void;
  crashed(thread: PoolThread, crash: WorkerCrashError): void;
  fail(error: unknown): void;
}

/** What a thread tells its scheduler. */
export interface ThreadEvents {
  /** Runs `receive`, which calls users' code and may make room on the thread. Nothing is dispatched until it is over. */
  receiving(receive: () => void): void;
  startFailed(thread: PoolThread, option: string | undefined, cause: PackedError): void;
  exited(thread: PoolThread, crash: WorkerCrashError): void;
}

/** One thread, as the pool sees it: its life, and the messages to and from it. */
export class PoolThread implements TurnHolder {
  private readonly board: Board = new Board();
  readonly line: Line<TurnOwner> = new Line(this.board);
  readonly id: ThreadId;
  readonly createdAt: number = now();
  /** Resolves when the thread is gone. */
  readonly gone: Promise<void>;
  /** Turns that only this thread can take: those of its streams. */
  readonly pinned: TurnQueue<TurnOwner> = new TurnQueue();
  readonly streams: Set<TurnOwner> = new Set();
  state: 'starting' | 'ready' | 'leaving' = 'starting';
  systemId: number | undefined = undefined;
  wasUsed: boolean = false;
  idleSince: number = this.createdAt;

  private readonly worker: Worker;
  private readonly port: MessagePort;
  private readonly whenSetUp: Promise<void>;
  private onSetUp: () => void = () => {};
  private keepsAlive: boolean = true;
  private hadBadBatch: boolean = false;
  private fate: { reason: WorkerCrashError['reason']; cause?: unknown } = { reason: 'exit' };

  /** @param index The lowest number that no other thread of the pool has. */
  constructor(
    readonly index: number,
    private readonly settings: PoolSettings,
    private readonly events: ThreadEvents,
  ) {
    // A channel of our own leaves `parentPort` to the tasks, and can still be read after a crash.
    const { port1, port2 } = new MessageChannel();
    const name = `${settings.name ?? 'sendrx'}-${index}`;
    const { url, resourceLimits } = settings;
    const system = systemSettingsOf(settings, index);
    const workerData: ThreadData = { url, port: port2, memory: this.board.memory, system };
    this.worker = new Worker(threadEntry(), { name, workerData, transferList: [port2], resourceLimits });
    forwardOutput(this.worker.stdout, process.stdout);
    forwardOutput(this.worker.stderr, process.stderr);
    this.whenSetUp = new Promise((resolve) => (this.onSetUp = resolve));
    this.id = Object.freeze({ name, id: this.worker.threadId });
    this.port = port1;
    port1.on('message', (message: FromThread) => this.receive(() => this.handle(message)));
    port1.on('messageerror', (error) => this.receive(() => this.unreadable(error)));
    port1.unref();
    this.worker.on('error', (cause: NodeJS.ErrnoException) => {
      this.fate = { reason: cause?.code === 'ERR_WORKER_OUT_OF_MEMORY' ? 'outOfMemory' : 'exception', cause };
    });
    this.gone = new Promise((resolve) =>
      this.worker.once('exit', (code) => {
        resolve();
        this.onSetUp();
        this.exited(code);
      }),
    );
  }

  get isIdle(): boolean {
    return this.state === 'ready' && this.line.length === 0;
  }

  get busyMs(): number {
    const { running, busyMs } = this.line;
    return busyMs + (running === undefined ? 0 : now() - this.board.startedAt(running.ticket));
  }

  /** When the oldest of the turns that wait behind another was sent, or else `Infinity`. */
  get waitingSince(): number {
    const turn = this.line.firstWaiting;
    return turn === undefined ? Infinity : this.board.startedAt(turn.ticket);
  }

  /** Of a thread that crashed between turns: whether reading a batch may be why, and not what a task left behind. */
  get mayHaveChoked(): boolean {
    return this.hadBadBatch || this.fate.reason === 'outOfMemory' || this.line.busyMs === 0;
  }

  /** Resolves once the thread has applied the settings that it was started with and has told its id, or is gone. */
  async setUp(): Promise<void> {
    // An idle pool does not keep the process alive, and a wait for one of its threads must.
    this.port.ref();
    await this.whenSetUp;
    this.port.unref();
  }

  /** Sends turns in one message. If that cannot be cloned it throws, and holds none of them. */
  send(turns: readonly Turn<TurnOwner>[], announce: boolean): void {
    const { transfer } = turns[0]!;
    transfer?.forEach(checkAttached);
    const batch = writeBatch(this.line.nextTicket, announce, turns);
    const time = now();
    for (const turn of turns) {
      turn.holder = this;
      this.line.add(turn, time);
    }
    try {
      this.port.postMessage(batch, transfer as Transferable[] | undefined);
      this.wasUsed = true;
    } catch (error) {
      for (const turn of turns) this.withdraw(turn);
      throw error;
    }
  }

  withdraw(turn: Turn): boolean {
    if (!this.line.withdraw(turn)) return false;
    this.released(turn);
    return true;
  }

  /** Takes back every turn that waits behind another. The last go first, as the thread is coming from the front. */
  recall(): Turn<TurnOwner>[] {
    const behind = this.line.turns().slice(1).reverse();
    return behind.filter((turn) => this.withdraw(turn));
  }

  /** Asks a turn that has begun to stop. */
  signal(turn: Turn): void {
    if (this.board.change(turn.ticket, TurnState.running, TurnState.stopping))
      this.post(['stop', turn.ticket]);
  }

  /** When `turn` began, if it is running now. */
  runningSince(turn: Turn): number | undefined {
    return this.line.running === turn ? this.board.startedAt(turn.ticket) : undefined;
  }

  keepAlive(keep: boolean): void {
    if (keep === this.keepsAlive) return;
    this.keepsAlive = keep;
    if (keep) this.worker.ref();
    else this.worker.unref();
  }

  /** Ends a thread that has no work, in a way that runs its `exit` handlers. */
  retire(): void {
    if (this.state === 'starting') return this.terminate();
    this.state = 'leaving';
    this.post(['exit']);
    const deadline = realTime.executeAt(realTime.now() + this.settings.stopGrace, () => this.terminate());
    void this.gone.then(() => deadline.cancel());
  }

  terminate(): void {
    this.state = 'leaving';
    this.fate = { reason: 'terminated' };
    void this.worker.terminate();
  }

  /** Empties a thread that is gone: gives the turns that it had begun, and those that it had not. */
  abandon(): { begun: Turn<TurnOwner>[]; unbegun: Turn<TurnOwner>[] } {
    const held = this.line.turns();
    const unbegun = held.filter((turn) => this.withdraw(turn));
    const begun = held.filter((turn) => turn.holder === this);
    for (const turn of begun) {
      turn.holder = undefined;
      turn.work.ran(this, this.board.startedAt(turn.ticket), now());
    }
    return { begun, unbegun };
  }

  private post(message: ToThread): void {
    this.port.postMessage(message);
  }

  private receive(handleFirst: () => void): void {
    this.events.receiving(() => {
      handleFirst();
      this.readPort(MAX_READ);
    });
  }

  private readPort(limit: number): void {
    for (let count = 0; count < limit; count++) {
      let received: { message: FromThread } | undefined;
      try {
        received = receiveMessageOnPort(this.port);
      } catch (error) {
        this.unreadable(error);
        continue;
      }
      if (received === undefined) return;
      this.handle(received.message);
    }
  }

  private handle(message: FromThread): void {
    if (message === LOOK) this.board.answer();
    this.collectStored();
    if (message === LOOK) return;
    this.interpret(message);
    // The results after this turn's may have been announced already, by a LOOK that came before it.
    this.collectStored();
  }

  private interpret(message: Exclude<FromThread, typeof LOOK>): void {
    switch (message[0]) {
      case 'setUp':
        this.systemId = message[1];
        return this.onSetUp();
      case 'ready':
        if (this.state === 'starting') this.state = 'ready';
        this.idleSince = now();
        return;
      case 'startFailed':
        return this.events.startFailed(this, message[1], message[2]);
      case 'badBatch':
        this.hadBadBatch = true;
        this.fate = { reason: 'exception', cause: message[1] };
        return;
      case 'began':
        return this.line.first!.work.began(this, this.board.startedAt(this.line.first!.ticket));
      case 'yield':
        return this.line.first!.work.yielded!(message[1]);
      default:
        return this.finishFirst().turnReplied(message);
    }
  }

  /** A thread has a larger stack than ours, so it can write a value that is nested too deeply for us to read. */
  private unreadable(cause: unknown): void {
    this.collectStored();
    const { work, name } = this.line.first!;
    const error = new CloneError(name, 'result', cause);
    if (work.unreadable !== undefined) work.unreadable(error);
    else this.finishFirst().fail(error);
    this.collectStored();
  }

  private collectStored(): void {
    const { board, line } = this;
    for (let turn = line.first; turn && board.is(turn.ticket, TurnState.stored); turn = line.first) {
      const result = board.resultOf(turn.ticket);
      this.finishFirst().turnReplied(['value', result]);
    }
  }

  private finishFirst(): TurnOwner {
    const turn = this.line.first!;
    const startedAt = this.board.startedAt(turn.ticket);
    const endedAt = this.board.endedAt(turn.ticket);
    this.line.finishFirst(endedAt - startedAt);
    this.released(turn);
    turn.work.ran(this, startedAt, endedAt);
    return turn.work;
  }

  private released(turn: Turn): void {
    turn.holder = undefined;
    if (this.line.length === 0) this.idleSince = now();
  }

  private exited(code: number): void {
    this.events.receiving(() => {
      this.readPort(Infinity);
      this.collectStored();
      this.port.close();
      const { reason, ...options } = this.fate;
      this.events.exited(this, new WorkerCrashError(this.id, reason, code, options));
    });
  }
}

/** Node 20 would send an empty buffer in place of one that has gone, as on the second run of a sender. */
function checkAttached(object: object): void {
  if (!types.isArrayBuffer(object)) return;
  try {
    new Uint8Array(object);
  } catch {
    throw new TypeError('an ArrayBuffer in transfer has been transferred already');
  }
}
