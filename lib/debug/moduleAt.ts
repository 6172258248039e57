import { LAYOUT } from './layout.js';

const BUNDLED: RegExp = /^(.*[\\/])bundled[\\/](sendrx[\w-]*\.js)(?:\?.*)?$/;

/** The library's module that a line came from, if `file` is one that the build has joined modules into. Else `file`. */
export function moduleAt(file: string, line: number): string {
  const [, folder, name = ''] = BUNDLED.exec(file) ?? [];
  const module = LAYOUT[name]?.findLast(([start]) => start <= line);
  return module === undefined ? file : folder + module[1];
}
