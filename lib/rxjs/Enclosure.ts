import { Observable, type Subscriber } from 'rxjs';
import {
  type Emitter,
  type FlowSource,
  from,
  type Handlers,
  type NoneEmitter,
  noneDeferred,
  type NoneSender,
  type RunContext,
  type Sender,
  StoppedError,
  type Upstream,
} from '../index.js';
import { divert } from './divert.js';

/**
 * One run of an RxJS pipeline between a sender and its receiver. The pipeline may subscribe to the sender any number
 * of times. Each of those runs is read only while the receiver wants more, and all have wound down before the ending.
 */
export class Enclosure<In, Out> implements FlowSource {
  private readonly running: Set<Upstream> = new Set();
  /** The runs of the sender that have sent all that they were asked for. */
  private readonly paused: Set<Upstream> = new Set();
  private lateFailure: { readonly error: unknown } | undefined = undefined;
  /** Stands for a stop of the sender, which RxJS can carry only as an error. */
  private stop: StoppedError | undefined = undefined;
  private woundDown: NoneEmitter | undefined = undefined;

  constructor(
    private readonly out: Emitter<Out>,
    private readonly context: RunContext,
  ) {}

  open(source: Sender<In, unknown>, pipeline: (input: Observable<In>) => Observable<Out>): this {
    const output = pipeline(new Observable<In>((subscriber) => this.feed(source, subscriber)));
    const { out } = this;
    const complete = (): void => {
      out.done();
      this.stopAll();
    };
    const error = (reason: unknown): void => {
      if (this.stop !== undefined && reason === this.stop) out.stopped();
      else out.error(reason);
      this.stopAll();
    };
    this.start(from(divert(output, { next: out.value, error, complete })), {
      done: complete,
      error: (reason) => this.cleanUpFailed(reason),
    });
    return this;
  }

  request(): void {
    for (const up of [...this.paused]) if (this.paused.delete(up)) this.read(up);
  }

  cleanup(): NoneSender {
    return noneDeferred((woundDown) => {
      this.stopAll();
      this.woundDown = woundDown;
      this.endIfWoundDown();
    });
  }

  private feed(source: Sender<In, unknown>, subscriber: Subscriber<In>): void {
    // After the ending an operator that has kept its subscription hears nothing: an error would set `retry` spinning.
    const hasLeft = (): boolean => subscriber.closed || this.out.closed;
    if (hasLeft()) return;
    let upstream: Upstream;
    let unbounded = false;
    const sendAndRead = (value: In): void => {
      subscriber.next(value);
      if (!unbounded) unbounded = this.read(upstream);
    };
    this.start(source, {
      starting: (up) => {
        upstream = up;
        subscriber.add(() => up.stop());
        this.read(up);
      },
      value: this.out.demand === Infinity ? subscriber.next.bind(subscriber) : sendAndRead,
      done: () => subscriber.complete(),
      error: (error) => (hasLeft() ? this.cleanUpFailed(error) : subscriber.error(error)),
      stopped: () => hasLeft() || subscriber.error((this.stop ??= new StoppedError())),
    });
  }

  /** Asks for what is wanted now, and returns whether that was everything. */
  private read(up: Upstream): boolean {
    const { demand } = this.out;
    // Bounded demand is met one at a time, because nothing says how many values the pipeline makes of each.
    if (demand > 0) up.request(demand === Infinity ? Infinity : 1);
    else this.paused.add(up);
    return demand === Infinity;
  }

  private start<T>(sender: Sender<T, unknown>, handlers: Handlers<T>): void {
    let upstream: Upstream;
    const end = (deliver: () => void): void => {
      this.paused.delete(upstream);
      try {
        deliver();
      } finally {
        this.running.delete(upstream);
        this.endIfWoundDown();
      }
    };
    sender.submit(
      {
        starting: (up) => {
          this.running.add((upstream = up));
          handlers.starting?.(up);
        },
        value: handlers.value,
        done: () => end(() => handlers.done?.()),
        error: (error) => end(() => handlers.error?.(error)),
        stopped: () => end(() => handlers.stopped?.()),
      },
      this.context,
    );
  }

  // An operator may keep its subscription, and `cleanup` cannot come while a synchronous source is sending.
  private stopAll(): void {
    for (const up of this.running) up.stop();
  }

  private cleanUpFailed(error: unknown): void {
    if (this.out.closed && this.lateFailure === undefined) this.lateFailure = { error };
    else this.out.error(error);
  }

  private endIfWoundDown(): void {
    const { woundDown, lateFailure } = this;
    if (woundDown === undefined || this.running.size > 0) return;
    if (lateFailure === undefined) woundDown.done();
    else woundDown.error(lateFailure.error);
  }
}
