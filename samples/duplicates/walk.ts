import { readdir } from 'node:fs/promises';
import { defineError } from 'sendrx';
import { printable, reasonOf } from './text.js';

class CannotSearch extends defineError(
  'CannotSearch',
  ({ path, reason }: { path: Buffer; reason: string }) => `${printable(path)}: ${reason}`,
) {}

const SLASH: Buffer = Buffer.from('/');

/**
 * The regular files under `root`. A directory is read only when its files are wanted, and links are not followed.
 * Paths are bytes, because a file's name need not be valid text.
 */
export async function* walk(
  root: Buffer,
  skip: (path: Buffer, error: unknown) => void,
): AsyncGenerator<Buffer> {
  const directories = [root];
  while (directories.length > 0) {
    const directory = directories.pop()!;
    const entries = await readdir(directory, { encoding: 'buffer', withFileTypes: true }).catch(
      (error: unknown) => {
        if (directory === root) throw new CannotSearch({ path: root, reason: reasonOf(error) });
        skip(directory, error);
        return [];
      },
    );
    const prefix = directory.at(-1) === SLASH[0] ? [directory] : [directory, SLASH];
    for (const entry of entries) {
      const path = Buffer.concat([...prefix, entry.name]);
      if (entry.isDirectory()) directories.push(path);
      else if (entry.isFile()) yield path;
    }
  }
}
