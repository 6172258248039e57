// Warnings of arguments that do nothing. They cannot be errors, since programs that pass them have always run.
//
// Each exported function becomes empty where a bundler sets NODE_ENV to 'production', and the bundler then drops its
// calls and their texts. The `try` is for a page with neither a bundler nor a `process`.

const given: Set<string> = /* @__PURE__ */ new Set();

/** Warns of each key of `options` that is not one of `names`. */
export function warnOfUnknownOptions(caller: string, options: unknown, names: readonly string[]): void {
  try {
    // Reading the environment is slow, so it comes last.
    if (/* @__PURE__ */ hasUnknown(options, names) && process.env.NODE_ENV !== 'production') {
      for (const key of Object.keys(options as object)) {
        if (!names.includes(key))
          warnOnce(`${caller} ignores the option ${quote(key)}. ${advise(key, names)}`);
      }
    }
  } catch {
    // See the top of the file.
  }
}

/** Warns that `argument`, if it was given, does nothing. `advice` says what to write instead. */
export function warnOfIgnored(caller: string, what: string, argument: unknown, advice: string): void {
  try {
    if (argument !== undefined && argument !== null && process.env.NODE_ENV !== 'production')
      warnOnce(`${caller} ignores ${what}. ${advice}`);
  } catch {
    // See the top of the file.
  }
}

function warnOnce(message: string): void {
  // Keys can come from data, and must not fill the memory.
  if (given.has(message) || given.size >= 1000) return;
  given.add(message);
  console.warn(`sendrx: ${message}`);
}

function hasUnknown(options: unknown, names: readonly string[]): boolean {
  // An array or an instance of a class was not written for this call: `mergeMap(from)` passes an index, for one.
  if (typeof options !== 'object' || options === null) return false;
  for (const key in options) if (!names.includes(key)) return isPlain(options);
  return false;
}

function isPlain(value: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

function advise(key: string, names: readonly string[]): string {
  const nearest = names.find((name) => isNear(name.toLowerCase(), key.toLowerCase()));
  return nearest === undefined ? `Its options are: ${names.join(', ')}.` : `Did you mean ${quote(nearest)}?`;
}

/** Whether two words differ only in one short stretch. */
function isNear(a: string, b: string): boolean {
  const shorter = Math.min(a.length, b.length);
  let start = 0;
  while (start < shorter && a[start] === b[start]) start++;
  let end = 0;
  while (start + end < shorter && a.at(-1 - end) === b.at(-1 - end)) end++;
  return start + end >= 3 && Math.max(a.length, b.length) - start - end <= 2;
}

function quote(key: string): string {
  return JSON.stringify(key.slice(0, 80));
}
