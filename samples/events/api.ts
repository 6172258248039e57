import {
  backoff,
  checkStatus,
  defineError,
  map,
  retry,
  type SingleSender,
  task,
  timeout,
  TimeoutError,
} from 'sendrx';

/** The family of failures that another try may mend. */
abstract class Passing extends Error {
  readonly isPassing = true;
}

export class Offline extends defineError('Offline', ({ url }: { url: string }) => `No connection to ${url}`, {
  extends: Passing,
}) {}
export class Busy extends defineError(
  'Busy',
  ({ status }: { status: number }) => `The server answered ${status}`,
  {
    extends: Passing,
  },
) {}
export class Refused extends defineError(
  'Refused',
  ({ status }: { status: number }) => `The server refused, with ${status}`,
) {}

export type Failure = Offline | Busy | Refused | TimeoutError;

/** Posts JSON, and sends the JSON that comes back. `id` lets the server tell a second try from a new request. */
export function post(url: URL, id: string, body: unknown): SingleSender<unknown, Failure> {
  const headers = { 'content-type': 'application/json', 'idempotency-key': id };
  const call = async (signal: AbortSignal): Promise<{ status: number; text: string }> => {
    const response = await fetch(url, { method: 'POST', headers, body: JSON.stringify(body), signal });
    return { status: response.status, text: await response.text() };
  };
  return task(call, { catch: (cause) => new Offline({ url: url.href }, { cause }) }).pipe(
    checkStatus(({ status }) => {
      if (status === 429 || status >= 500) return new Busy({ status });
      return status >= 300 ? new Refused({ status }) : undefined;
    }),
    timeout(10_000),
    retry({
      count: 4,
      delay: backoff({ initial: 100, jitter: 0.5 }),
      when: (error) => error instanceof Passing || error instanceof TimeoutError,
    }),
    map(({ text }): unknown => JSON.parse(text || 'null')),
  );
}
