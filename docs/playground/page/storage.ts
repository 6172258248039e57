// A browser may refuse storage, or have it full. What is kept then lasts only as long as the page.
const fallback: Map<string, string> = new Map();

export function recall(key: string): string | undefined {
  try {
    return fallback.get(key) ?? localStorage.getItem(`sendrx-playground/${key}`) ?? undefined;
  } catch {
    return undefined;
  }
}

/** Keeps `value` for the next visit. The empty string forgets. */
export function keep(key: string, value: string): void {
  try {
    localStorage.setItem(`sendrx-playground/${key}`, value);
    fallback.delete(key);
  } catch {
    fallback.set(key, value);
  }
}
