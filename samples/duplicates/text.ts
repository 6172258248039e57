import { isUtf8 } from 'node:buffer';
import { getSystemErrorMap } from 'node:util';

/** In bytes: what may be one UTF-8 character, any other that is not plain ASCII, or a backslash that looks like ours. */
const UNUSUAL: RegExp =
  /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[^ -~]|\\(?=x)/g;
const INVISIBLE: RegExp = /[\p{Cc}\p{Cf}\p{Zl}\p{Zp}\\]/u;

/** A path on one line, with `\xNN` for each byte that is not text or that a terminal would obey. */
export function printable(path: Buffer): string {
  return path.toString('latin1').replace(UNUSUAL, (piece) => {
    const bytes = Buffer.from(piece, 'latin1');
    const text = bytes.toString();
    return isUtf8(bytes) && !INVISIBLE.test(text) ? text : bytes.toString('hex').replace(/../g, '\\x$&');
  });
}

/** Such as "permission denied". Node's own message also holds the path, unescaped. */
export function reasonOf(error: unknown): string {
  return getSystemErrorMap().get((error as NodeJS.ErrnoException).errno ?? 0)?.[1] ?? String(error);
}

export function formatSize(bytes: number): string {
  const units = ['B', 'KiB', 'MiB', 'GiB', 'TiB'];
  const power = Math.max(
    0,
    units.findLastIndex((_unit, index) => bytes >= 1024 ** index),
  );
  return `${(bytes / 1024 ** power).toFixed(power === 0 ? 0 : 1)} ${units[power]}`;
}

export function plural(count: number, noun: string): string {
  return `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;
}
