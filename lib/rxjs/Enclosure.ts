import { Observable, type Subscriber } from 'rxjs';
import {
  type Emitter,
  type Ending,
  type FlowSource,
  from,
  type Handlers,
  map,
  monitor,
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
 * of times. Each of those runs is asked for values only while the receiver wants more, and all have wound down before the ending.
 */
export class Enclosure<In, Out> implements FlowSource {
  private readonly running: Set<Upstream> = new Set();
  /** For each run of the sender that began under bounded demand, what asks it for more. */
  private readonly readers: Map<Upstream, () => void> = new Map();
  /** How many values the receiver has requested, less those sent to it. */
  private room: number = 0;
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
    const next = (value: Out): void => {
      this.room--;
      out.value(value);
    };
    const complete = (): void => {
      out.done();
      this.stopAll();
    };
    const error = (reason: unknown): void => {
      if (this.stop !== undefined && reason === this.stop) out.stopped();
      else out.error(reason);
      this.stopAll();
    };
    this.start(from(divert(output, { next: out.demand === Infinity ? out.value : next, error, complete })), {
      done: complete,
      error: (reason) => this.cleanUpFailed(reason),
    });
    return this;
  }

  request(count: number): void {
    this.room += count;
    for (const read of [...this.readers.values()]) read();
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
    const end = (ending: Ending): void => {
      if (ending.kind === 'done') subscriber.complete();
      else if (!hasLeft())
        subscriber.error(ending.kind === 'error' ? ending.error : (this.stop ??= new StoppedError()));
      else if (ending.kind === 'error') this.cleanUpFailed(ending.error);
    };
    if (this.out.demand !== Infinity) return this.feedOnDemand(source, subscriber, end);
    this.start(source, {
      starting(up) {
        subscriber.add(() => up.stop());
        up.request(Infinity);
      },
      value: subscriber.next.bind(subscriber),
      done: () => end({ kind: 'done' }),
      error: (error) => end({ kind: 'error', error }),
      stopped: () => end({ kind: 'stopped' }),
    });
  }

  // A receiver gets only what it requests, so the operators are fed from a step, which sees a live value at once.
  // What that returns waits in the value's place, and so counts against its source's limit until the result is taken.
  private feedOnDemand(
    source: Sender<In, unknown>,
    subscriber: Subscriber<In>,
    end: (ending: Ending) => void,
  ): void {
    let upstream: Upstream;
    let asked = 0;
    let unbounded = false;
    const { out } = this;
    const read = (): void => {
      const { demand } = out;
      if (demand === Infinity) return upstream.request(Infinity);
      // Bounded demand is met one at a time, because nothing says how many values the pipeline makes of each.
      const more = (demand > 0 ? 1 : Math.min(this.room, 0)) - asked;
      if (more <= 0) return;
      asked += more;
      upstream.request(more);
    };
    const pass = map((value: In) => {
      asked--;
      subscriber.next(value);
      if (!unbounded) read();
      unbounded = out.demand === Infinity;
    });
    const watch = monitor<void>(() => ({
      end(ending) {
        if (asked < 0) upstream.request(Infinity);
        end(ending);
      },
    }));
    this.start(source.pipe(pass, watch), {
      starting: (up) => {
        upstream = up;
        this.readers.set(up, read);
        subscriber.add(() => up.stop());
        read();
      },
    });
  }

  private start<T>(sender: Sender<T, unknown>, handlers: Handlers<T>): void {
    let upstream: Upstream;
    const end = (deliver: () => void): void => {
      this.readers.delete(upstream);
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
