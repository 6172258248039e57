import { checkCount } from '../errors/arguments.js';
import {
  type Cancellable,
  type Emitter,
  flowDeferred,
  type FlowSource,
  type ManySender,
  type TimeExecutor,
} from '../index.js';

/** A failure to inject: in place of the signal that would follow `after` values, or in the clean-up. */
export interface Fault {
  readonly after: number | 'cleanup';
  readonly error: unknown;
}

const CLEANUP_MS: number = 5;

/** The upstream that `checkSender` offers to an operator, to see how it is treated. */
export class WatchedSource {
  isUsed: boolean = false;
  starts: number = 0;
  /** How many runs have started and not finished their clean-up. */
  open: number = 0;
  /** The demand of all its runs together. */
  asked: number = 0;
  hasFailed: boolean = false;
  sawOtherClock: boolean = false;

  /** @param isSlow Whether each signal, and the clean-up, takes time on `clock`. If not, all is synchronous. */
  constructor(
    private readonly clock: TimeExecutor,
    private readonly isSlow: boolean,
    private readonly fault: Fault | undefined,
  ) {}

  readonly numbers = (count: number): ManySender<number> => {
    checkCount('source', 'count', count);
    this.isUsed = true;
    return flowDeferred<number>((out, context) => {
      this.starts++;
      this.open++;
      this.sawOtherClock ||= context.clock.now() !== this.clock.now();
      return this.start(out, count);
    });
  };

  private start(out: Emitter<number>, count: number): FlowSource {
    const { clock, fault } = this;
    let sent = 0;
    let wanted = 0;
    let job: Cancellable | undefined;
    const isDue = (): boolean => !out.closed && (sent < wanted || sent === count || sent === fault?.after);
    const signal = (): void => {
      if (sent === fault?.after) out.error(this.injectFault());
      else if (sent === count) out.done();
      else out.value(sent++);
    };
    const pump = (): void => {
      while (!this.isSlow && isDue()) signal();
      if (job !== undefined || !isDue()) return;
      job = clock.executeAt(clock.now() + 1, () => {
        job = undefined;
        signal();
        pump();
      });
    };
    pump();
    return {
      request: (more) => {
        this.asked += more;
        wanted += more;
        pump();
      },
      cleanup: () => {
        job?.cancel();
        if (!this.isSlow) return this.close();
        return new Promise<void>((resolve) => clock.executeAt(clock.now() + CLEANUP_MS, resolve)).then(() =>
          this.close(),
        );
      },
    };
  }

  private close(): void {
    this.open--;
    if (this.fault?.after === 'cleanup') throw this.injectFault();
  }

  private injectFault(): unknown {
    this.hasFailed = true;
    return this.fault!.error;
  }
}
