import { Observable, type Subscriber } from 'rxjs';
import {
  type Cancellable,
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
  type SubmitOptions,
  type Upstream,
} from '../index.js';
import { divert } from './divert.js';
import { WindowWatch } from './WindowWatch.js';

/**
 * One run of an RxJS pipeline between a sender and its receiver. The pipeline may subscribe to the sender any number
 * of times. Each of those runs is asked for values only while the receiver wants more, and all have wound down before the ending.
 *
 * RxJS's windows and groups are fed by the sender too. So their subscribers count as demand, and outlive a `take`.
 */
export class Enclosure<In, Out> implements FlowSource {
  private readonly running: Set<Upstream> = new Set();
  /** For each run of the sender that began under bounded demand, what asks it for more. */
  private readonly readers: Map<Upstream, () => void> = new Map();
  /** The pipeline's subscriptions to the sender. */
  private readonly inputs: Set<Subscriber<In>> = new Set();
  /** The run of the pipeline itself. */
  private output: Upstream | undefined = undefined;
  private requested: number = 0;
  private sent: number = 0;
  /** Unset until an observable has come out of the pipeline. */
  private windows: WindowWatch | undefined = undefined;
  private isSendingWindow: boolean = false;
  /**
   * What becomes of the subscribers of windows once the receiver has had its last value. While they are `'reading'`,
   * the pipeline goes on for them. If they are `'cut off'`, the sender has been stopped, and their windows are yet to complete.
   */
  private subscribers: 'reading' | 'cut off' | 'gone' | undefined = undefined;
  /** Whether the ending has gone out while subscribers were reading. */
  private hasHandedOver: boolean = false;
  private job: Cancellable | undefined = undefined;
  /** The context without its signal, which would stop the runs whoever was reading. */
  private readonly options: SubmitOptions;
  private lateFailure: { readonly error: unknown } | undefined = undefined;
  /** Stands for a stop of the sender, which RxJS can carry only as an error. */
  private stop: StoppedError | undefined = undefined;
  private woundDown: NoneEmitter | undefined = undefined;

  constructor(
    private readonly out: Emitter<Out>,
    private readonly context: RunContext,
  ) {
    this.options = Object.create(context, { signal: { value: undefined } }) as SubmitOptions;
    // A stop from inside a window's delivery is that of a `take` or its kin, which has enough windows.
    context.signal.addEventListener('abort', () => this.leave(this.isSendingWindow));
  }

  open(source: Sender<In, unknown>, pipeline: (input: Observable<In>) => Observable<Out>): this {
    const output = pipeline(new Observable<In>((subscriber) => this.feed(source, subscriber)));
    const { out } = this;
    const next = (value: Out): void => {
      this.sent++;
      if (typeof value === 'object' && value instanceof Observable) this.sendObservable(value);
      else out.value(value);
    };
    const complete = (): void => {
      if (this.subscribers === undefined && this.windows?.readers) this.subscribers = 'reading';
      out.done();
      this.leave(true);
    };
    const error = (reason: unknown): void => {
      // The windows have had it, and passed it to their subscribers.
      if (this.subscribers === 'gone') return;
      if (this.stop !== undefined && reason === this.stop) out.stopped();
      else out.error(reason);
      this.leave(false);
    };
    this.start(from(divert(output, { next, error, complete })), {
      starting: (up) => (this.output = up).request(Infinity),
      done: complete,
      error: (reason) => this.cleanUpFailed(reason),
    });
    return this;
  }

  request(count: number): void {
    this.requested += count;
    this.readAll();
  }

  cleanup(): NoneSender {
    return noneDeferred((woundDown) => {
      // The sender now belongs to the subscribers, and they may be waiting for this ending.
      this.hasHandedOver = this.subscribers === 'reading';
      if (this.hasHandedOver) return woundDown.done();
      this.leave(false);
      this.woundDown = woundDown;
      this.endIfWoundDown();
    });
  }

  // Once a window that was not requested has a subscriber, downstream is not waiting for an earlier one to complete.
  private get isWindowWanted(): boolean {
    const { windows } = this;
    if (windows === undefined || windows.readers === 0) return false;
    return this.subscribers === 'reading' || windows.latestRead < this.requested;
  }

  private sendObservable(value: Out & Observable<unknown>): void {
    const { out, isSendingWindow } = this;
    if (out.closed) return out.value(value);
    this.windows ??= new WindowWatch(() => this.subscribersChanged());
    this.isSendingWindow = this.windows.add(value, this.sent - 1);
    out.value(value);
    this.isSendingWindow = isSendingWindow;
    if (this.isWindowWanted) this.readAll();
  }

  private subscribersChanged(): void {
    if (this.subscribers !== undefined && this.windows!.readers === 0) this.finish();
    // Not at once, or a synchronous sender would fill the window before its second subscriber had come.
    else if (!this.isSendingWindow && this.readers.size > 0 && this.isWindowWanted)
      this.later(() => this.readAll());
  }

  private readAll(): void {
    for (const read of [...this.readers.values()]) read();
  }

  private later(work: () => void): void {
    this.job?.cancel();
    this.job = this.context.clock.execute(work);
  }

  /** Called once the receiver takes no more values. */
  private leave(mayReadOn: boolean): void {
    const { subscribers } = this;
    if (!this.windows?.readers) return this.finish();
    if (subscribers === 'cut off') return;
    this.subscribers = mayReadOn ? 'reading' : 'cut off';
    if (mayReadOn) return this.readAll();
    // The windows complete after the ending, so that a failure downstream does not follow half of their values.
    this.job?.cancel();
    this.running.delete(this.output!);
    this.stopAll();
    if (subscribers === 'reading') this.later(() => this.finish());
  }

  private finish(): void {
    const { windows } = this;
    this.job?.cancel();
    if (windows !== undefined) {
      const isAnyOpen = windows.readers + windows.unread > 0;
      this.subscribers = 'gone';
      windows.close();
      // RxJS ends no window at an unsubscription, and a subscriber would wait for ever.
      if (isAnyOpen) for (const input of [...this.inputs]) input.complete();
    }
    this.output?.stop();
    this.stopAll();
  }

  private feed(source: Sender<In, unknown>, subscriber: Subscriber<In>): void {
    // After the ending an operator that has kept its subscription hears nothing: an error would set `retry` spinning.
    const hasLeft = (): boolean => subscriber.closed || (this.out.closed && this.subscribers !== 'reading');
    if (hasLeft()) return;
    this.inputs.add(subscriber);
    subscriber.add(() => this.inputs.delete(subscriber));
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
    let isPassing = false;
    const { out } = this;
    const read = (): void => {
      const { demand } = out;
      if (demand === Infinity) return upstream.request(Infinity);
      // This value may yet meet the demand.
      if (isPassing) return;
      // Bounded demand is met one at a time, because nothing says how many values the pipeline makes of each.
      const more = (demand > 0 || this.isWindowWanted ? 1 : Math.min(this.requested - this.sent, 0)) - asked;
      if (more <= 0) return;
      asked += more;
      upstream.request(more);
    };
    const pass = map((value: In) => {
      asked--;
      isPassing = true;
      subscriber.next(value);
      isPassing = false;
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
      this.options,
    );
  }

  // An operator may keep its subscription, and `cleanup` cannot come while a synchronous source is sending.
  private stopAll(): void {
    for (const up of this.running) up.stop();
  }

  private cleanUpFailed(error: unknown): void {
    const isAwaited = this.out.closed && !this.hasHandedOver;
    if (isAwaited && this.lateFailure === undefined) this.lateFailure = { error };
    else this.out.error(error);
  }

  private endIfWoundDown(): void {
    const { woundDown, lateFailure } = this;
    if (woundDown === undefined || this.running.size > 0) return;
    this.woundDown = undefined;
    if (lateFailure === undefined) woundDown.done();
    else woundDown.error(lateFailure.error);
    if (this.subscribers === 'cut off') this.later(() => this.finish());
  }
}
