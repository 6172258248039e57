// Controls, format characters such as the bidirectional overrides, lone surrogates and unassigned code points.
const UNPRINTABLE: RegExp = /[\p{C}\p{Zl}\p{Zp}]/gu;
const SHORT_ESCAPES: Readonly<Record<string, string>> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };
const WIDE: RegExp =
  /[\p{Emoji_Presentation}\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff00-\uff60\uffe0-\uffe6\u{20000}-\u{3fffd}]/u;

/** `text`, with an escape in place of each character that a terminal or an XML parser would act on or refuse. */
export function printable(text: string): string {
  return text.replace(
    UNPRINTABLE,
    (char) => SHORT_ESCAPES[char] ?? `\\u{${char.codePointAt(0)!.toString(16)}}`,
  );
}

/** How many cells of a terminal printable `text` fills. */
export function widthOf(text: string): number {
  let width = 0;
  for (const char of text) width += /\p{M}/u.test(char) ? 0 : WIDE.test(char) ? 2 : 1;
  return width;
}

/** `text`, printable and cut to at most `cells`. */
export function fit(text: string, cells: number): string {
  // Cut first as well, so that a huge label costs no more than a short one.
  const most = 4 * cells;
  const whole = printable(text.slice(0, most));
  if (text.length <= most && widthOf(whole) <= cells) return whole;
  let kept = '';
  let width = 0;
  for (const char of whole) {
    if ((width += widthOf(char)) >= cells) break;
    kept += char;
  }
  return `${kept}…`;
}
