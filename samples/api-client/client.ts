import {
  backoff,
  checkStatus,
  concatMap,
  defineError,
  empty,
  expand,
  type ManySender,
  map,
  range,
  rateLimit,
  retry,
  type SingleSender,
  task,
  timeout,
  TimeoutError,
  using,
} from 'sendrx';

export class NotFound extends defineError(
  'NotFound',
  ({ url }: { url: string }) => `${url} does not exist`,
) {}
export class Refused extends defineError('Refused', ({ status }: { status: number }) => `status ${status}`) {}
export class Busy extends defineError(
  'Busy',
  ({ status }: { status: number; waitMs: number }) => `status ${status}`,
) {}
export class Offline extends defineError(
  'Offline',
  ({ url }: { url: string }) => `no connection to ${url}`,
) {}

/** Add one here, and the `catchEach` in main.ts stops compiling until it has a handler. */
export type Failure = NotFound | Refused | Busy | Offline | TimeoutError;

export interface Limits {
  readonly perSecond: number;
  readonly timeoutMs: number;
}

interface Page {
  readonly items: unknown[];
  readonly next: string | undefined;
}

function failureOf({ ok, status, url, headers }: Response): NotFound | Refused | Busy | undefined {
  if (ok) return undefined;
  if (status === 404) return new NotFound({ url });
  if (status !== 429 && status < 500) return new Refused({ status });
  return new Busy({ status, waitMs: 1000 * Number(headers.get('retry-after')) || 0 });
}

function toPage({ url, headers }: Response, body: string): Page {
  const items: unknown = JSON.parse(body);
  if (!Array.isArray(items)) throw new Error(`${url} is not a JSON array`);
  const next = /<([^>]*)>;\s*rel="?next\b/.exec(headers.get('link') ?? '')?.[1];
  return { items, next: next && new URL(next, url).href };
}

/** One try. The timeout aborts the request, and covers its body too. */
function requestPage(url: string, timeoutMs: number): SingleSender<Page, Failure> {
  return task(
    async (signal) => {
      const response = await fetch(url, { signal });
      return { response, body: await response.text() };
    },
    { catch: (cause) => new Offline({ url }, { cause }) },
  ).pipe(
    timeout(timeoutMs),
    checkStatus(({ response }) => failureOf(response)),
    map(({ response, body }) => toPage(response, body)),
  );
}

const growingWait = backoff({ initial: 100, max: 5000, jitter: 0.2 });

const retryPassingTrouble = retry({
  count: 3,
  when: (error) => error instanceof Busy || error instanceof Offline || error instanceof TimeoutError,
  delay: (error, attempt) => Math.max(growingWait(error, attempt), error instanceof Busy ? error.waitMs : 0),
});

/** Every item of a paginated list. Pages are fetched as their items are wanted, and one ahead. */
export function listAll(firstUrl: string, { perSecond, timeoutMs }: Limits): ManySender<unknown, Failure> {
  return using(
    // Every try waits for its turn, so retries count towards the rate too.
    () => range(0, Infinity).pipe(rateLimit(perSecond, 1000))[Symbol.asyncIterator](),
    (turns) => {
      const fetchPage = (url: string): SingleSender<Page, Failure> =>
        task(() => turns.next()).pipe(
          concatMap(() => requestPage(url, timeoutMs)),
          retryPassingTrouble,
        );
      return fetchPage(firstUrl).pipe(
        expand(({ next }: Page) => (next ? fetchPage(next) : empty())),
        concatMap(({ items }) => items),
      );
    },
    (turns) => turns.return?.(),
  );
}
