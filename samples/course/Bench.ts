import {
  type Ending,
  eventLoop,
  type Executor,
  forward,
  get,
  monitor,
  onDroppedError,
  onUnhandledError,
  type Receiver,
  schedule,
  type Sender,
  type TimeExecutor,
  type Upstream,
  via,
} from 'sendrx';
import { type Recorder, recorder, trace } from 'sendrx/trace';
import { StepClock } from './StepClock.js';
import { Transcript } from './Transcript.js';

/** What the file of a lesson exports. */
export interface Lesson {
  sender(rec: Recorder, clock: TimeExecutor): Sender<unknown, unknown>;
  /** The default prints every signal. */
  readonly receiver?: Receiver<unknown>;
}

export interface StartOptions {
  /** Where the receiver gets its signals. The default is wherever they are sent. */
  readonly delivery?: { readonly label: string; readonly executor: Executor } | undefined;
  /** Leaves all requests to the learner, unless the receiver makes its own. */
  readonly byHand?: boolean;
}

const MOST_EVENTS: number = 1000;
const MOST_STEPS_AT_ONCE: number = 1000;

/** One run of a lesson on virtual time. The command line, the course's pages and the playground all use it. */
export class Bench {
  readonly clock: StepClock = new StepClock();
  readonly rec: Recorder = recorder({ clock: this.clock, limit: MOST_EVENTS });
  readonly transcript: Transcript = new Transcript(this.clock);
  /** The receiver's hold on the run, once that has started. */
  upstream: Upstream | undefined = undefined;
  demand: number = 0;
  isStopping: boolean = false;
  ending: Ending | undefined = undefined;

  /** Sends the console's lines, and errors that no receiver got, to the transcript until the result is called. */
  listen(): () => void {
    const { log, info, warn, error } = console;
    const { print } = this.transcript;
    Object.assign(console, { log: print, info: print, warn: print, error: print });
    const undoings = [
      () => void Object.assign(console, { log, info, warn, error }),
      onUnhandledError((error) => print('unhandled', error)),
      onDroppedError((error) => print('dropped', error)),
    ];
    return () => undoings.forEach((undo) => undo());
  }

  start(lesson: Lesson, { delivery, byHand = false }: StartOptions = {}): void {
    const { rec, clock } = this;
    if (typeof lesson.sender !== 'function') throw new TypeError('Export a function called sender');
    const sender = lesson.sender(rec, clock);
    if (typeof sender?.submit !== 'function') throw new TypeError('The function sender must return a sender');

    const receiver = lesson.receiver ?? this.printer();
    const starting = (up: Upstream): void => {
      this.upstream = up;
      if (receiver.starting !== undefined) receiver.starting(up);
      else if (!byHand) up.request(Infinity);
    };
    const executor = delivery && rec.executor(delivery.label, delivery.executor);
    (executor === undefined ? sender : sender.pipe(via(executor)))
      .pipe(
        trace('receiver', rec),
        monitor(() => ({
          request: (count) => void (this.demand += count),
          value: () => void this.demand--,
          stop: () => void (this.isStopping = true),
          end: (ending) => void (this.ending = ending),
        })),
      )
      .submit(forward(receiver, { starting }), { clock });
  }

  /** Resolves once the promises that the lesson is waiting for have had their turn. */
  async settle(): Promise<void> {
    await get(schedule(eventLoop));
  }

  /** Runs the work that is due by `time`, but only so much of it that an endless run still returns. */
  async runUntil(time: number): Promise<void> {
    for (let left = MOST_STEPS_AT_ONCE; left > 0 && this.clock.nextDeadline <= time; left--) {
      this.clock.step();
      await this.settle();
    }
  }

  private printer(): Receiver<unknown> {
    const { print } = this.transcript;
    return {
      value: (value) => print('value', value),
      done: () => print('done'),
      error: (error) => print('error', error),
      stopped: () => print('stopped'),
    };
  }
}

/** Runs a lesson until its clock has nothing left to do. */
export async function runLesson(lesson: Lesson): Promise<Bench> {
  const bench = new Bench();
  const stopListening = bench.listen();
  try {
    bench.start(lesson);
    await bench.settle();
    await bench.runUntil(Number.MAX_VALUE);
  } finally {
    stopListening();
  }
  return bench;
}
