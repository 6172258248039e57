import { batch, concatMap, defineError, filter, type ManySender, map, mergeMap } from 'sendrx';
import { post } from './api.js';

export class BadLine extends defineError(
  'BadLine',
  ({ number }: { number: number }) => `Line ${number} is not a JSON object with a user`,
) {}

export interface Line {
  readonly number: number;
  readonly text: string;
}

interface Entry {
  readonly line: number;
  readonly event: { readonly user: string | number };
}

function parse({ number, text }: Line): Entry {
  try {
    const event = JSON.parse(text);
    if (typeof event.user === 'string' || typeof event.user === 'number') return { line: number, event };
  } catch (cause) {
    throw new BadLine({ number }, { cause });
  }
  throw new BadLine({ number });
}

/** Has `server` handle each event, and posts the results to it. Sends the size of each batch once that is stored. */
export function handleEvents(lines: ManySender<Line, unknown>, server: URL): ManySender<number, unknown> {
  const [events, results] = [new URL('events', server), new URL('results', server)];
  return lines.pipe(
    filter(({ text }) => text.trim() !== ''),
    map(parse),
    mergeMap(
      ({ line, event }) => post(events, `event-${line}`, event).pipe(map((result) => ({ line, result }))),
      {
        concurrency: 16, // Sixteen users at once,
        key: ({ event }) => event.user, // and each user's events in order.
      },
    ),
    batch({ maxSize: 200, maxWait: 1000 }), // The next batch fills while one is being posted. Then the file waits.
    concatMap((handled) =>
      post(results, `results-${handled[0]!.line}`, handled).pipe(map(() => handled.length)),
    ),
  );
}
