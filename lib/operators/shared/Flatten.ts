import { type Cardinality, larger } from '../../concepts/cardinality.js';
import { failure } from '../../concepts/ending.js';
import type { CardinalityOf, ErrorOf, ValueOf } from '../../concepts/input.js';
import type { Operator } from '../../concepts/sender.js';
import type { BaseSender } from '../../senders/BaseSender.js';
import { Child } from '../../senders/Child.js';
import type { Wiring } from '../../senders/Relay.js';
import { toSender } from '../../sources/from.js';
import { type Lane, Merger } from './Merger.js';

/** Makes the inner sender for a value. */
export type Project<T, I> = (value: T, index: number) => I;

/** A pipe step that sends the values of inputs of type `I`. */
export type FlattenOperator<T, I> = Operator<T, ValueOf<I>, ErrorOf<I>, CardinalityOf<I>>;

/** The base of operators that make a sender of each value, and send the values of those. */
export abstract class Flatten<In, Out> extends Merger<Out, Out> {
  protected readonly outer: Child<In> = new Child<In>(this, {
    feed: () => this.feedOuter(),
    receive: (value) => this.arrive(value),
    childEnded: (ending) => ending.kind === 'done' || this.closeInTurn(ending),
  });
  protected latest: Lane<Out> | undefined = undefined;
  private readonly source: BaseSender<In>;
  private index: number = 0;

  constructor(
    wiring: Wiring<In, Out>,
    private readonly name: string,
    private readonly project: Project<In, unknown>,
  ) {
    super(wiring.out, wiring.context);
    this.source = wiring.source;
  }

  receive(value: Out): void {
    this.send(value);
  }

  override holdsBack(child: Child<unknown>): boolean {
    return child === this.outer;
  }

  override cardinality(): Cardinality {
    return larger(this.outer.cardinality(), this.latest?.cardinality() ?? 'none');
  }

  /** Takes a value from upstream. */
  protected abstract arrive(value: In): void;

  /** How many values should be outstanding upstream now. */
  protected abstract outerDemand(): number;

  /** Starts the inner sender for `value`. */
  protected startInner(value: In): void {
    let inner: BaseSender<Out>;
    try {
      inner = toSender(this.name, 'the result of project', this.project(value, this.index++));
    } catch (error) {
      return this.closeInTurn(failure(error));
    }
    this.admit(inner);
  }

  protected admitted(lane: Lane<Out>): void {
    this.latest = lane;
  }

  protected expectsMore(): boolean {
    return this.outer.state !== 'ended';
  }

  protected override begin(): void {
    this.start(this.source, this.outer);
  }

  protected override pull(): void {
    super.pull();
    this.feedOuter();
  }

  private feedOuter(): void {
    if (this.postponed === undefined) this.outer.ask(this.outerDemand());
  }
}
