/** One place for a value from each of several inputs. */
export class LatestValues {
  private values: unknown[];
  private readonly filled: boolean[];
  private missing: number;

  constructor(size: number) {
    this.values = new Array<unknown>(size).fill(undefined);
    this.filled = new Array<boolean>(size).fill(false);
    this.missing = size;
  }

  /** Whether every place has a value. */
  get complete(): boolean {
    return this.missing === 0;
  }

  has(index: number): boolean {
    return this.filled[index]!;
  }

  set(index: number, value: unknown): void {
    if (!this.filled[index]) this.missing--;
    this.filled[index] = true;
    this.values[index] = value;
  }

  copy(): unknown[] {
    return this.values.slice();
  }

  /** Hands over the values, and empties every place. */
  take(): unknown[] {
    const { values, filled } = this;
    for (let index = 0; index < filled.length; index++) filled[index] = false;
    this.missing = filled.length;
    this.values = new Array<unknown>(filled.length);
    return values;
  }
}
