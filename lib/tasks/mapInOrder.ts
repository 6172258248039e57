import { RingBuffer } from '../collections/RingBuffer.js';
import {
  type FullReceiver,
  type Handlers,
  type Operation,
  operator,
  type Operator,
  type SingleSender,
  type Upstream,
} from '../index.js';

type Start<In> = (value: In) => SingleSender<unknown, unknown>;

interface Slot {
  operation: Operation | undefined;
  filled: boolean;
  result: unknown;
}

/** A window of running Singles. One keeps its slot until its result has gone out. */
class Window<In> implements Handlers<In> {
  private readonly slots: RingBuffer<Slot> = new RingBuffer();
  private up: Upstream = undefined as never;
  private demand: number = 0;
  /** How many values have been requested from upstream and not yet received. */
  private asked: number = 0;
  private running: number = 0;
  private inputDone: boolean = false;
  private closed: boolean = false;
  private advancing: boolean = false;
  private onQuiet: (() => void) | undefined = undefined;

  constructor(
    private readonly out: FullReceiver<unknown>,
    private readonly start: Start<In>,
    private readonly size: number,
  ) {}

  starting(up: Upstream): void {
    this.up = up;
    this.out.starting({
      request: (count) => {
        this.demand += count;
        this.advance();
      },
      stop: () => this.close(),
    });
  }

  value(value: In): void {
    this.asked--;
    const sender = this.start(value);
    const slot: Slot = { operation: undefined, filled: false, result: undefined };
    this.slots.push(slot);
    this.running++;
    slot.operation = sender.submit({
      value: (result) => void (slot.result = result),
      done: () => {
        slot.filled = true;
        this.advance();
        this.oneEnded();
      },
      error: (error) => this.cutShort(() => this.out.error(error), true),
      stopped: () => this.cutShort(() => this.out.stopped(), true),
    });
    if (this.closed) slot.operation.stop();
  }

  done(): Promise<void> | undefined {
    this.inputDone = true;
    this.advance();
    return this.quiet();
  }

  error(error: unknown): Promise<void> | undefined {
    this.cutShort(() => this.out.error(error), false);
    return this.quiet();
  }

  stopped(): Promise<void> | undefined {
    this.cutShort(() => this.out.stopped(), false);
    return this.quiet();
  }

  private advance(): void {
    if (this.advancing) return;
    const { slots } = this;
    this.advancing = true;
    while (!this.closed && this.demand > 0 && slots.size > 0 && slots.at(0).filled) {
      this.demand--;
      this.out.value(slots.shift().result);
    }
    this.advancing = false;
    if (this.closed) return;
    if (this.inputDone) return slots.size === 0 ? this.out.done() : undefined;
    const free = (this.size === Infinity ? this.demand : this.size) - slots.size - this.asked;
    if (this.demand === 0 || !(free > 0)) return;
    this.asked += free;
    this.up.request(free);
  }

  private cutShort(end: () => void, bySlot: boolean): void {
    end();
    this.close();
    if (bySlot) this.oneEnded();
  }

  private close(): void {
    if (this.closed) return;
    this.closed = true;
    while (this.slots.size > 0) this.slots.shift().operation?.stop();
  }

  private oneEnded(): void {
    if (--this.running === 0) this.onQuiet?.();
  }

  /** Returned from the handler of upstream's ending, this keeps our own ending back until nothing runs. */
  private quiet(): Promise<void> | undefined {
    return this.running === 0 ? undefined : new Promise((resolve) => (this.onQuiet = resolve));
  }
}

/** As `mergeMap` over Singles that each have a value, but the results keep the order of their inputs. */
export function mapInOrder<In>(start: Start<In>, concurrency: number): Operator<In, unknown> {
  return operator<In, unknown>((out) => new Window(out, start, concurrency));
}
