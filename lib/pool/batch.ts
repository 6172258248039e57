/** A run of items to call a task with: those of an array, or else the indexes from `start` up to `end`. */
export interface Chunk {
  readonly items: ArrayLike<unknown> | undefined;
  readonly start: number;
  readonly end: number;
  /** What the task gets after the item. */
  readonly args: readonly unknown[];
  /** Present if the task is a step of a reduction, and takes the state first. */
  readonly seed: { readonly state: unknown } | undefined;
}

/** What a thread is to do in one turn. An array is the arguments of a plain call. */
export type Order =
  | readonly unknown[]
  | { readonly kind: 'chunk'; readonly chunk: Chunk }
  | {
      readonly kind: 'pull';
      readonly stream: number;
      readonly count: number;
      readonly args?: readonly unknown[];
    }
  | { readonly kind: 'close'; readonly stream: number };

/** A turn, as the thread knows it. */
export interface ReceivedTurn {
  readonly ticket: number;
  /** Whether the pool wants to be told when it begins. */
  readonly announce: boolean;
  readonly name: string;
  readonly order: Order;
  /** An object that was given to two calls arrives as one, so a turn that a later one may share with needs a copy. */
  readonly mayShare: boolean;
}

/**
 * Turns with consecutive tickets. Cloning costs by the object and by the string, so the list is flat: a task's name
 * where that changes, and then either an order, or the number of arguments and the arguments.
 */
export type Batch = readonly [kind: 'batch', firstTicket: number, announce: boolean, ...turns: unknown[]];

/** Makes one message of turns. */
export function writeBatch(
  firstTicket: number,
  announce: boolean,
  turns: readonly Pick<ReceivedTurn, 'name' | 'order'>[],
): Batch {
  const batch: [...Batch] = ['batch', firstTicket, announce];
  let lastName: string | undefined;
  for (const { name, order } of turns) {
    if (name !== lastName) batch.push((lastName = name));
    if (!Array.isArray(order)) {
      batch.push(order);
      continue;
    }
    batch.push(order.length);
    for (let index = 0; index < order.length; index++) batch.push(order[index]);
  }
  return batch;
}

/** Hands over the turns of a message, in order. */
export function readBatch(batch: Batch, take: (turn: ReceivedTurn) => void): void {
  const announce = batch[2];
  let name = '';
  const withObjects: { mayShare: boolean }[] = [];
  for (let ticket = batch[1], at = 3; at < batch.length; ticket = (ticket + 1) | 0) {
    if (typeof batch[at] === 'string') name = batch[at++] as string;
    const next = batch[at++] as number | Order;
    const order = typeof next === 'number' ? batch.slice(at, (at += next)) : next;
    const turn = { ticket, announce, name, order, mayShare: false };
    if (!Array.isArray(order) || order.some(isObject)) withObjects.push(turn);
    take(turn);
  }
  withObjects.pop();
  if (withObjects.length > 0 && !isPlainTree(batch)) for (const turn of withObjects) turn.mayShare = true;
}

/** Whether a clone holds only arrays and plain objects, each in one place. Looking costs far less than copying. */
function isPlainTree(root: object): boolean {
  const found = new Set([root]);
  for (const node of found) {
    if (!Array.isArray(node) && Object.getPrototypeOf(node) !== Object.prototype) return false;
    for (const child of Object.values(node)) {
      if (!isObject(child)) continue;
      if (found.has(child)) return false;
      found.add(child);
    }
  }
  return true;
}

const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;
