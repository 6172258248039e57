import type { Cardinality } from '../concepts/cardinality.js';
import { type Ending, STOPPED } from '../concepts/ending.js';
import type { Executor } from '../concepts/executor.js';
import { type Context, deriveContext, type Link, type Sink } from '../concepts/protocol.js';
import { Trampoline } from '../executors/trampoline.js';
import type { BaseSender } from './BaseSender.js';
import { drop } from './endings.js';

const DEEPEST: number = 48;
const WINDOW: number = 1024;

/** Connects a sender that runs inside another. However deep they nest, the stack stays bounded. */
export function connectInner<T>(sender: BaseSender<T>, out: Sink<T>, context: Context): void {
  if (context.depth < DEEPEST) {
    return sender.connect(out, (context.deeper ??= deriveContext(context, { depth: context.depth + 1 })));
  }
  const trampoline = context.trampoline ?? new Trampoline();
  new StackBreak(out, trampoline).open(sender, deriveContext(context, { depth: 0, trampoline }));
}

/**
 * Passes every signal, in both directions, through the run's trampoline, so that it climbs or descends a deep
 * chain of senders a stretch at a time. It asks for a window of values at a time, lest a source fill the trampoline's queue.
 */
class StackBreak<T> implements Sink<T>, Link {
  private up: Link | undefined = undefined;
  private demand: number = 0;
  private asked: number = 0;
  private stopped: boolean = false;
  private known: Cardinality = 'single';

  constructor(
    readonly out: Sink<T>,
    private readonly trampoline: Executor,
  ) {}

  open(sender: BaseSender<T>, context: Context): void {
    this.out.starting(this);
    this.trampoline.execute(() => (this.stopped ? this.out.end(STOPPED) : sender.connect(this, context)));
  }

  starting(up: Link): void {
    this.up = up;
    this.topUp();
  }

  value(value: T): void {
    this.known = this.up!.cardinality();
    this.trampoline.execute(() => {
      this.demand--;
      this.asked--;
      if (!this.stopped) this.out.value(value);
      this.topUp();
    });
  }

  end(ending: Ending): void {
    this.known = this.up!.cardinality();
    const cameBeforeStop = !this.stopped;
    this.trampoline.execute(() => {
      // As in an outlet, an ending that was waiting behind values is beyond the stop.
      const isBeyond = cameBeforeStop && this.stopped;
      if (isBeyond) drop(ending);
      this.out.end(isBeyond ? STOPPED : ending);
    });
  }

  request(count: number): void {
    this.demand += count;
    if (this.up !== undefined) this.trampoline.execute(() => this.topUp());
  }

  stop(): void {
    this.stopped = true;
    if (this.up !== undefined) this.trampoline.execute(() => this.up!.stop());
  }

  cardinality(): Cardinality {
    return this.known;
  }

  private topUp(): void {
    const more = Math.min(this.demand, WINDOW) - this.asked;
    if (more <= 0 || this.stopped) return;
    this.asked += more;
    this.up!.request(more);
  }
}
