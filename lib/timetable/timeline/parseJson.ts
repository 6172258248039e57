import { TimelineFormatError } from '../errors.js';

/** Reads JSON as an editor may have left it: with a byte-order mark, and, if it comes as bytes, in UTF-16. */
export function parseJson(source: string | Uint8Array): unknown {
  // To trim, a byte-order mark is white space.
  const text = (typeof source === 'string' ? source : decode(source)).trim();
  if (text === '') throw new TimelineFormatError('is empty');
  try {
    return JSON.parse(text);
  } catch (cause) {
    throw new TimelineFormatError(`${diagnose(text)} (${(cause as Error).message})`, undefined, { cause });
  }
}

function diagnose(text: string): string {
  if (text.slice(0, 4).includes('\0'))
    return 'has zero bytes: if the file is UTF-16, save it as UTF-8 or pass its bytes';
  return isCutShort(text) ? 'is truncated' : 'is not valid JSON';
}

/** Whether the text opens an object and ends inside it. */
function isCutShort(text: string): boolean {
  let depth = 0;
  let inString = false;
  for (let index = 0; index < text.length; index++) {
    const character = text[index];
    if (character === '"') inString = !inString;
    else if (inString && character === '\\') index++;
    else if (inString && character === '\n') return false;
    else if (!inString && character === '{') depth++;
    else if (!inString && character === '}') depth--;
  }
  return text.startsWith('{') && depth > 0;
}

function decode(bytes: Uint8Array): string {
  const encoding = encodingOf(bytes);
  try {
    // As a stream, so that a file that is cut inside a character is found to be truncated like any other.
    return new TextDecoder(encoding, { fatal: true }).decode(bytes, { stream: true });
  } catch (cause) {
    throw new TimelineFormatError(`is not valid ${encoding}: save the file as UTF-8`, undefined, { cause });
  }
}

// JSON starts with an ASCII character, so UTF-16 shows even without its mark.
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'UTF-16LE';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return 'UTF-16BE';
  return 'UTF-8';
}
