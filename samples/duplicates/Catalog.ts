import type { Fingerprint } from './tasks.js';

export interface HashedFile extends Fingerprint {
  readonly path: Buffer;
}

/** Files with identical content. */
export interface Group {
  readonly paths: Buffer[];
  readonly size: number;
  /** The bytes that keeping only one of them would free. */
  readonly waste: number;
}

/** The files that have been hashed so far. */
export class Catalog {
  files: number = 0;
  bytes: number = 0;
  private readonly byHash: Map<string, HashedFile[]> = new Map();

  add(file: HashedFile): this {
    this.files++;
    this.bytes += file.size;
    const alike = this.byHash.get(file.hash);
    if (alike) alike.push(file);
    else this.byHash.set(file.hash, [file]);
    return this;
  }

  /** Largest waste first. Ties go by path, so that every run prints the same. */
  duplicates(): Group[] {
    return [...this.byHash.values()]
      .filter((files) => files.length > 1)
      .map(toGroup)
      .sort((a, b) => b.waste - a.waste || a.paths[0]!.compare(b.paths[0]!));
  }
}

function toGroup(files: HashedFile[]): Group {
  const { size } = files[0]!;
  const copies = new Set(files.map(({ inode }) => inode)).size;
  return { paths: files.map(({ path }) => path).sort(Buffer.compare), size, waste: size * (copies - 1) };
}
