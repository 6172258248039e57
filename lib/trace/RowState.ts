import { isEnding, isJobEvent, type JobEvent, type TraceEvent } from './events.js';

/** A run is `active` while it has demand, and an executor while it runs work. Else each is `waiting` if it has any. */
export type Activity = 'idle' | 'waiting' | 'active';

/** What a row is doing, worked out from its events so far. */
export class RowState {
  /** How many values were requested, less those sent, or `NaN` if the start of the run was forgotten. */
  demand: number = NaN;
  readonly queue: Set<number> = new Set();
  private readonly running: Set<number> = new Set();
  private isLive: boolean = false;

  /** @param first The row's first event, which tells what was going on before the recording begins. */
  constructor(first: TraceEvent) {
    if (!isJobEvent(first)) this.isLive = first.kind !== 'starting';
    else if (first.kind === 'finished') this.running.add(first.job);
  }

  get activity(): Activity {
    if (this.running.size > 0 || (this.isLive && !(this.demand <= 0))) return 'active';
    return this.isLive || this.queue.size > 0 ? 'waiting' : 'idle';
  }

  apply(event: TraceEvent): void {
    if (isJobEvent(event)) return this.applyJob(event);
    this.isLive = !isEnding(event);
    if (event.kind === 'request') this.demand += event.count;
    else if (event.kind === 'value') this.demand--;
    else this.demand = 0;
  }

  private applyJob({ kind, job }: JobEvent): void {
    this.queue.delete(job);
    this.running.delete(job);
    if (kind === 'queued') this.queue.add(job);
    if (kind === 'began') this.running.add(job);
  }
}
