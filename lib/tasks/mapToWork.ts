import { RingBuffer } from '../collections/RingBuffer.js';
import { watcher } from '../concepts/watcher.js';
import { type FullReceiver, type Handlers, operator, type Operator, type Upstream } from '../index.js';
import { type Enlisted, Roster } from './Roster.js';
import type { Work, WorkOutput } from './Work.js';

/** Starts the work for one value. It may end before this returns. */
export type StartWork<In> = (value: In, out: WorkOutput) => Work;

/** The place of one value, from its arrival until its result has gone out. */
class Slot implements WorkOutput, Enlisted {
  place: number = -1;
  work: Work | undefined = undefined;
  filled: boolean = false;
  result: unknown = undefined;

  constructor(private readonly window: Pick<Window<never>, 'filled' | 'cutShort' | 'out'>) {}

  value(result?: unknown): void {
    this.filled = true;
    this.result = result;
    this.window.filled(this);
  }

  done(): void {
    this.value();
  }

  error(error: unknown): void {
    this.window.out.error(error);
    this.window.cutShort(this);
  }

  stopped(): void {
    this.window.out.stopped();
    this.window.cutShort(this);
  }
}

/** Keeps up to `size` slots in use. It drives work directly: a sender for each value would double the cost of one. */
class Window<In> implements Handlers<In> {
  readonly running: Roster<Slot> = new Roster();
  /** The slots in the order in which their results go out. */
  private readonly line: RingBuffer<Slot> = new RingBuffer();
  private up: Upstream = undefined as never;
  private demand: number = 0;
  /** How many values have been requested from upstream and not yet received. */
  private asked: number = 0;
  private inUse: number = 0;
  private wasRequested: boolean = false;
  private inputDone: boolean = false;
  private closed: boolean = false;
  private sending: boolean = false;
  private onQuiet: (() => void) | undefined = undefined;

  constructor(
    readonly out: FullReceiver<unknown>,
    private readonly start: StartWork<In>,
    private readonly size: number,
    private readonly ordered: boolean,
  ) {}

  starting(up: Upstream): void {
    this.up = up;
    this.out.starting({
      request: (count) => {
        this.demand += count;
        this.wasRequested = true;
        this.advance();
      },
      stop: () => this.cutShort(),
    });
  }

  value(value: In): void {
    const slot = new Slot(this);
    if (this.asked !== Infinity) this.asked--;
    this.inUse++;
    this.running.add(slot);
    if (this.ordered) this.line.push(slot);
    slot.work = this.start(value, slot);
    if (this.closed) slot.work.stop();
  }

  done(): Promise<void> | undefined {
    this.inputDone = true;
    this.advance();
    return this.quiet();
  }

  error(error: unknown): Promise<void> | undefined {
    this.out.error(error);
    this.cutShort();
    return this.quiet();
  }

  stopped(): Promise<void> | undefined {
    this.out.stopped();
    this.cutShort();
    return this.quiet();
  }

  filled(slot: Slot): void {
    if (!this.ordered) this.line.push(slot);
    this.leave(slot);
    this.advance();
  }

  /** Stops all work. `ended` is the slot whose own ending is the reason, if one is. */
  cutShort(ended?: Slot): void {
    if (ended !== undefined) this.leave(ended);
    if (this.closed) return;
    this.closed = true;
    for (const { work } of this.running.toArray()) work?.stop();
    // `out` has closed, so it discards these.
    while (this.line.size > 0) {
      const { filled, result } = this.line.shift();
      if (filled) this.out.value(result);
    }
  }

  private advance(): void {
    if (this.sending) return;
    const { line } = this;
    this.sending = true;
    while (!this.closed && this.demand > 0 && line.size > 0 && line.at(0).filled) {
      this.demand--;
      this.inUse--;
      this.out.value(line.shift().result);
    }
    this.sending = false;
    if (this.closed) return;
    if (this.inputDone) return this.inUse === 0 ? this.out.done() : undefined;
    // Several slots are refilled as results are taken. One stays in step with the receiver.
    const needsDemand = this.size === 1 || this.size === Infinity || !this.wasRequested;
    if ((needsDemand && this.demand === 0) || this.asked === Infinity) return;
    const free = (this.size === Infinity ? this.demand : this.size) - this.inUse - this.asked;
    if (free <= 0) return;
    this.asked += free;
    this.up.request(free);
  }

  private leave(slot: Slot): void {
    this.running.delete(slot);
    if (this.running.size === 0) this.onQuiet?.();
  }

  /** Returned from the handler of upstream's ending, this keeps our own ending back until nothing runs. */
  private quiet(): Promise<void> | undefined {
    return this.running.size === 0 ? undefined : new Promise((resolve) => (this.onQuiet = resolve));
  }
}

/** An operator that starts work for each value, `concurrency` at a time, and sends the results. */
export function mapToWork<In>(
  start: StartWork<In>,
  concurrency: number,
  ordered: boolean,
): Operator<In, unknown> {
  return operator<In, unknown>((out, context) => {
    const window = new Window(out, start, concurrency, ordered);
    watcher?.calls(context, () => window.running.toArray().map(({ work }) => work));
    return window;
  });
}
