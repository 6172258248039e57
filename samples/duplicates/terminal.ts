import { fileURLToPath } from 'node:url';
import type { Catalog } from './Catalog.js';
import { formatSize, plural, printable, reasonOf } from './text.js';

const ERASE_LINE: string = '\r\x1b[K';

/** The directory that was asked for, or else this checkout's node_modules. */
export function directoryFromArguments(): Buffer {
  const [directory, ...rest] = process.argv.slice(2);
  if (rest.length > 0 || directory === '--help') {
    console.error('Usage: npm start -- [directory]');
    process.exit(2);
  }
  // npm has moved to the top of the checkout. A relative path starts from where the command was typed.
  const { INIT_CWD, npm_lifecycle_event } = process.env;
  if (npm_lifecycle_event === 'start' && INIT_CWD) process.chdir(INIT_CWD);
  return Buffer.from(directory ?? fileURLToPath(new URL('../../../node_modules', import.meta.url)));
}

export function showProgress({ files, bytes }: Catalog): void {
  if (process.stderr.isTTY)
    process.stderr.write(`${ERASE_LINE}Hashed ${plural(files, 'file')}, ${formatSize(bytes)}`);
}

export function clearProgress(): void {
  if (process.stderr.isTTY) process.stderr.write(ERASE_LINE);
}

export function reportSkipped(path: Buffer, error: unknown): void {
  clearProgress();
  console.error(`Skipped ${printable(path)}: ${reasonOf(error)}`);
}

/** The lines to print. */
export function* report(catalog: Catalog): Generator<string> {
  const groups = catalog.duplicates();
  for (const { paths, size, waste } of groups) {
    yield `${formatSize(waste)} wasted by ${paths.length} files of ${formatSize(size)}\n`;
    for (const path of paths) yield `  ${printable(path)}\n`;
    yield '\n';
  }
  const waste = groups.reduce((sum, group) => sum + group.waste, 0);
  yield `${plural(catalog.files, 'file')}, ${plural(groups.length, 'group')} of duplicates, ${formatSize(waste)} wasted\n`;
}
