import type { Link } from '../concepts/protocol.js';
import { fastPaths } from './fastPaths.js';
import { type Counted, isOutlet, type Listed, type OutletPart } from './parts.js';

type Column = Listed | Counted;

/** A way for a zip to read its inputs itself, if they are all arrays and ranges. */
export function fuseZip(outlet: OutletPart, inputs: readonly (Link | undefined)[]): FusedZip | undefined {
  return fastPaths.enabled && outlet.discards === undefined && inputs.every(isColumn)
    ? new FusedZip(outlet, inputs)
    : undefined;
}

/** Makes rows without a request and an answer for each cell. */
export class FusedZip {
  private readonly columns: readonly Column[];

  constructor(
    private readonly outlet: OutletPart,
    private readonly inputs: readonly OutletPart[],
  ) {
    this.columns = inputs.map(({ driver }) => driver as Column);
  }

  /** Sends rows while they are wanted, but for the last: that and the ending take the usual way. */
  sendRows(): void {
    const { outlet, columns } = this;
    if (!outlet.ready || !haveSpare(columns)) return;
    do {
      const row = new Array<unknown>(columns.length);
      for (let index = 0; index < columns.length; index++) row[index] = takeFrom(columns[index]!);
      outlet.send(row);
    } while (outlet.ready && haveSpare(columns));
    // Unfused, a row goes out from inside the last input, which then sees if the receiver has cut its array short.
    this.inputs.at(-1)!.drain();
  }
}

function isColumn(input: Link | undefined): input is OutletPart {
  return input !== undefined && isOutlet(input) && (input.driver as Partial<Column>).role !== undefined;
}

function haveSpare(columns: readonly Column[]): boolean {
  for (let index = 0; index < columns.length; index++) {
    const column = columns[index]!;
    if (column.index + 1 >= (column.role === 'range' ? column.count : column.items.length)) return false;
  }
  return true;
}

function takeFrom(column: Column): unknown {
  return column.role === 'range' ? column.first + column.index++ : column.items[column.index++];
}
