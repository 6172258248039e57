import { RingBuffer } from '../collections/RingBuffer.js';
import type { Many } from '../concepts/cardinality.js';
import { DONE, type Ending } from '../concepts/ending.js';
import type { ErrorOf, SenderInput } from '../concepts/input.js';
import type { FixedOperator } from '../concepts/sender.js';
import { checkFunction } from '../errors/arguments.js';
import { SendrxError } from '../errors/errors.js';
import { DEFAULT_BUFFER } from '../senders/buffering.js';
import { Child, type Listener } from '../senders/Children.js';
import { concurrencyOf, type ConcurrencyOptions } from '../senders/concurrency.js';
import { drop } from '../senders/endings.js';
import { Hub } from '../senders/Hub.js';
import { hubOperator, type Wiring } from '../senders/Relay.js';
import { toSender } from '../sources/from.js';
import type { Project } from './shared/Flatten.js';

/** A branch's note is `'waiting'` while it is on the stack, or an ending that came while it was there. */
type Branch<T> = Child<T, 'waiting' | Ending>;

/** Walks depth first, as recursion would, but with a stack of its own and one value at a time. */
class Expand<T> extends Hub<T> implements Listener<T, 'waiting' | Ending> {
  private readonly root: Branch<T> = new Child(this.children, this);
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

  feed(): void {}

  receive(value: T, branch: Branch<T>): void {
    if (branch !== this.root) this.stackUp(branch);
    if (this.unexpanded.size >= DEFAULT_BUFFER.limit) {
      throw new SendrxError(
        `expand: ${DEFAULT_BUFFER.limit} values are waiting for a slot: raise concurrency`,
      );
    }
    this.unexpanded.push(value);
    this.outlet.drain();
  }

  childEnded(ending: Ending, branch: Branch<T>): void {
    if (branch === this.root) {
      this.rootDone = true;
      if (ending.kind !== 'done') this.outlet.postponed = ending;
    } else if (branch.note === undefined || (ending.kind === 'done' && this.concurrency === Infinity)) {
      if (this.stack.at(-1) === branch) this.stack.pop();
      this.retire(ending);
    } else {
      branch.note = ending;
    }
  }

  override holdsBack(): boolean {
    return true;
  }

  override begin(): void {
    this.children.start(this.wiring.source, this.root);
  }

  override pull(): void {
    while (this.outlet.ready && this.step());
    const idle = this.stack.length === 0 && (this.unexpanded.size === 0 || this.active >= this.concurrency);
    if (this.outlet.closed || !idle) return;
    if (this.outlet.postponed !== undefined) this.outlet.close(this.outlet.postponed);
    else if (this.rootDone && this.active === 0) this.outlet.close(DONE);
  }

  override interrupt(): void {
    super.interrupt();
    for (const { note } of this.stack) if (note !== 'waiting') drop(note);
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
      const { note } = branch;
      branch.note = undefined;
      if (note === 'waiting') branch.ask(1);
      else this.retire(note!);
      return true;
    }
    if (!hasSlot || this.rootDone || this.root.asked !== 0) return false;
    this.root.ask(1);
    return true;
  }

  private expand(value: T): void {
    this.outlet.send(value);
    if (this.outlet.closed) return;
    const inner = toSender<T>('expand', 'the result of project', this.project(value, this.index++));
    const branch: Branch<T> = new Child(this.children, this);
    this.active++;
    this.stackUp(branch);
    this.children.start(inner, branch);
  }

  private stackUp(branch: Branch<T>): void {
    branch.note = 'waiting';
    this.stack.push(branch);
  }

  private retire(ending: Ending): void {
    this.active--;
    if (ending.kind !== 'done') this.outlet.close(ending);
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
