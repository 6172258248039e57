// What the pool's threads run. A task is a plain export, and may block its thread.
import { createHash } from 'node:crypto';
import { closeSync, constants, fstatSync, openSync, readSync } from 'node:fs';
import type { TaskContext } from 'sendrx/pool';

export interface Fingerprint {
  readonly hash: string;
  readonly size: number;
  /** The same for hard links to one file, which take no extra space. */
  readonly inode: string;
}

const block: Buffer = Buffer.alloc(256 * 1024);

export function fingerprint(this: TaskContext, path: Uint8Array): Fingerprint {
  // The flags are for a file that has become a link or a pipe since the walk saw it.
  const file = openSync(Buffer.from(path), constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK);
  try {
    const hash = createHash('sha256');
    let size = 0;
    for (let count; !this.stopRequested && (count = readSync(file, block)) > 0; size += count) {
      hash.update(block.subarray(0, count));
    }
    const { dev, ino } = fstatSync(file, { bigint: true });
    return { hash: hash.digest('base64'), size, inode: `${dev}:${ino}` };
  } finally {
    closeSync(file);
  }
}
