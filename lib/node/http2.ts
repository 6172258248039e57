import type { Http2ServerResponse, ServerHttp2Stream } from 'node:http2';
import { hasMethod } from '../errors/arguments.js';

const STATUSES_WITHOUT_BODY: readonly unknown[] = [204, 205, 304];

/** The HTTP/2 stream of a server that `stream` is, or is the response of. Told by shape, to leave the module unloaded. */
export function http2StreamOf(stream: object): ServerHttp2Stream | undefined {
  const inner = hasMethod(stream, 'writeHead') ? (stream as Http2ServerResponse).stream : stream;
  return hasMethod(inner, 'respondWithFD') ? (inner as ServerHttp2Stream) : undefined;
}

/** Whether `stream` is an HTTP/2 response that can have no body. Unlike one of HTTP/1, it fails if it is given one. */
export function refusesBody(stream: object): boolean {
  const inner = http2StreamOf(stream);
  if (inner === undefined) return false;
  const status = inner.sentHeaders?.[':status'] ?? (stream as Partial<Http2ServerResponse>).statusCode;
  return (inner as { headRequest?: boolean }).headRequest === true || STATUSES_WITHOUT_BODY.includes(status);
}
