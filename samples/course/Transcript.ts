import type { TimeExecutor } from 'sendrx';

const MOST_LINES: number = 200;
const LONGEST_LINE: number = 500;

/** The latest lines that a lesson has printed, each with its time. */
export class Transcript {
  readonly lines: string[] = [];

  readonly print = (...items: unknown[]): void => {
    const time = String(Math.round(this.clock.now())).padStart(5);
    this.lines.push(`${time} ms  ${items.map(show).join(' ').slice(0, LONGEST_LINE)}`);
    if (this.lines.length > MOST_LINES) this.lines.shift();
  };

  constructor(private readonly clock: TimeExecutor) {}
}

/** Text for any value, the same in Node and in a browser. */
export function show(item: unknown): string {
  if (typeof item !== 'object' || item instanceof Error) return String(item);
  try {
    return JSON.stringify(item, (_key, value: unknown) => (typeof value === 'bigint' ? `${value}n` : value));
  } catch {
    return '[an object that contains itself]';
  }
}
