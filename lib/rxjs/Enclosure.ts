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

/**
 * One run of an RxJS pipeline between a sender and its receiver. The pipeline may subscribe to the sender any number
 * of times. Each of those runs is read only while the receiver wants more, and all have wound down before the ending.
 */
export class Enclosure<In, Out> implements FlowSource {
  private wanted: number = 0;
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
    this.start(from(output), {
      starting: (up) => up.request(Infinity),
      value: (value) => {
        if (this.wanted > 0) this.wanted--;
        this.out.value(value);
      },
      done: this.out.done,
      error: (error) => this.fail(error),
    });
    return this;
  }

  request(count: number): void {
    this.wanted += count;
    for (const up of [...this.paused]) if (this.paused.delete(up)) this.read(up);
  }

  cleanup(): NoneSender {
    return noneDeferred((woundDown) => {
      for (const up of this.running) up.stop();
      this.woundDown = woundDown;
      this.endIfWoundDown();
    });
  }

  private feed(source: Sender<In, unknown>, subscriber: Subscriber<In>): void {
    if (this.out.closed) return subscriber.error(this.errorForStop());
    let upstream: Upstream;
    this.start(source, {
      starting: (up) => {
        upstream = up;
        subscriber.add(() => up.stop());
        this.read(up);
      },
      value: (value) => {
        subscriber.next(value);
        this.read(upstream);
      },
      done: () => subscriber.complete(),
      // Once RxJS has left, this is a failed clean-up, which only the receiver can still hear of.
      error: (error) => (subscriber.closed ? this.fail(error) : subscriber.error(error)),
      stopped: () => subscriber.closed || subscriber.error(this.errorForStop()),
    });
  }

  // Bounded demand is met one at a time, because nothing says how many values the pipeline makes of each.
  private read(up: Upstream): void {
    // An operator may keep its subscription, and `cleanup` cannot come while a synchronous source is sending.
    if (this.out.closed) up.stop();
    else if (this.wanted > 0) up.request(this.wanted === Infinity ? Infinity : 1);
    else this.paused.add(up);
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

  private errorForStop(): StoppedError {
    return (this.stop ??= new StoppedError());
  }

  private fail(error: unknown): void {
    if (this.stop !== undefined && error === this.stop) this.out.stopped();
    else if (this.out.closed && this.lateFailure === undefined) this.lateFailure = { error };
    else this.out.error(error);
  }

  private endIfWoundDown(): void {
    const { woundDown, lateFailure } = this;
    if (woundDown === undefined || this.running.size > 0) return;
    if (lateFailure === undefined) woundDown.done();
    else woundDown.error(lateFailure.error);
  }
}
