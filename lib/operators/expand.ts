import { RingBuffer } from '../collections/RingBuffer.js';
import type { Many } from '../concepts/cardinality.js';
import { DONE, type Ending } from '../concepts/ending.js';
import type { ErrorOf, SenderInput } from '../concepts/input.js';
import type { FixedOperator } from '../concepts/sender.js';
import { checkFunction } from '../errors/arguments.js';
import { SendrxError } from '../errors/errors.js';
import { DEFAULT_BUFFER } from '../senders/buffering.js';
import { Child } from '../senders/Child.js';
import { concurrencyOf, type ConcurrencyOptions } from '../senders/concurrency.js';
import { drop } from '../senders/endings.js';
import { Hub } from '../senders/Hub.js';
import { hubOperator, type Wiring } from '../senders/Relay.js';
import { toSender } from '../sources/from.js';
import type { Project } from './shared/Flatten.js';

class Branch<T> extends Child<T> {
  /** It is on the stack. */
  waiting: boolean = false;
  /** An ending that came while newer branches had their turn first. */
  ending: Ending | undefined = undefined;
}

/** Walks depth first, as recursion would, but with a stack of its own and one value at a time. */
class Expand<T> extends Hub<T, T> {
  private readonly root: Branch<T> = new Branch<T>(this, this);
  private readonly stack: Branch<T>[] = [];
  /** Values that wait for a free slot. */
  private readonly unexpanded: RingBuffer<T> = new RingBuffer();
  private active: number = 0;
  private index: number = 0;
  private rootDone: boolean = false;

  constructor(
    private readonly wiring: Wiring<T, T>,
    private readonly project: Project<T, unknown>,
    private readonly concurrency: number,
  ) {
    super(wiring.out, wiring.context);
  }

  override feed(): void {}

  receive(value: T, branch: Branch<T>): void {
    if (branch !== this.root) this.stackUp(branch);
    if (this.unexpanded.size >= DEFAULT_BUFFER.limit) {
      throw new SendrxError(
        `expand: ${DEFAULT_BUFFER.limit} values are waiting for a slot: raise concurrency`,
      );
    }
    this.unexpanded.push(value);
    this.drain();
  }

  override childEnded(ending: Ending, branch: Branch<T>): void {
    if (branch === this.root) {
      this.rootDone = true;
      if (ending.kind !== 'done') this.postponed = ending;
    } else if (!branch.waiting || (ending.kind === 'done' && this.concurrency === Infinity)) {
      if (this.stack.at(-1) === branch) this.stack.pop();
      this.retire(ending);
    } else {
      branch.ending = ending;
    }
  }

  protected override begin(): void {
    this.start(this.wiring.source, this.root);
  }

  protected override pull(): void {
    while (this.ready && this.step());
    const idle = this.stack.length === 0 && (this.unexpanded.size === 0 || this.active >= this.concurrency);
    if (this.closed || !idle) return;
    if (this.postponed !== undefined) this.close(this.postponed);
    else if (this.rootDone && this.active === 0) this.close(DONE);
  }

  protected override interrupt(): void {
    super.interrupt();
    for (const branch of this.stack) drop(branch.ending);
  }

  /** Does the next thing, and returns whether there was one. */
  private step(): boolean {
    const hasSlot = this.active < this.concurrency;
    if (hasSlot && this.unexpanded.size > 0) {
      this.expand(this.unexpanded.shift());
      return true;
    }
    const branch = this.stack.pop();
    if (branch !== undefined) {
      branch.waiting = false;
      if (branch.ending !== undefined) this.retire(branch.ending);
      else branch.ask(1);
      return true;
    }
    if (!hasSlot || this.rootDone || this.root.asked !== 0) return false;
    this.root.ask(1);
    return true;
  }

  private expand(value: T): void {
    this.send(value);
    if (this.closed) return;
    const inner = toSender<T>('expand', 'the result of project', this.project(value, this.index++));
    const branch = new Branch<T>(this, this);
    this.active++;
    this.stackUp(branch);
    this.start(inner, branch);
  }

  private stackUp(branch: Branch<T>): void {
    branch.waiting = true;
    this.stack.push(branch);
  }

  private retire(ending: Ending): void {
    this.active--;
    if (ending.kind !== 'done') this.close(ending);
  }
}

/**
 * Sends each value, makes a sender of it, and treats that sender's values in the same way, to any depth.
 *
 * @example
 * ```ts
 * await just(1).pipe(expand((n) => (n < 8 ? just(n * 2) : empty())), toArray(), get); // => [1, 2, 4, 8]
 * ```
 */
export function expand<T, I extends SenderInput<T>>(
  project: Project<T, I>,
  options: ConcurrencyOptions = {},
): FixedOperator<T, T, Many, ErrorOf<I>> {
  checkFunction('expand', 'project', project);
  const concurrency = concurrencyOf('expand', options, Infinity);
  return hubOperator<T, T>('expand', (wiring) => new Expand(wiring, project, concurrency), 'many');
}
