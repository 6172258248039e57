import { Redis, type RedisOptions } from 'ioredis';
import { badArgument, checkNumber, checkObject, hasMethod } from '../errors/arguments.js';
import { RedisUnreachableError } from './errors.js';
import type { QueueAddress } from './wire.js';

/** The options that a pool and its workers both have. They must agree on `queue` and `prefix`. */
export interface QueueOptions {
  /** The name of the BullMQ queue. It may not contain a colon. */
  readonly queue: string;
  /** Where Redis is: a `redis://` URL, the options of ioredis, or a client whose options are to be copied. */
  readonly connection: string | (RedisOptions & { readonly url?: string | undefined }) | Redis;
  /** What the keys in Redis begin with. The default is BullMQ's, `'bull'`. */
  readonly prefix?: string | undefined;
  /** How long Redis may be out of reach before {@link RedisUnreachableError}. The default is 10,000 ms. */
  readonly redisTimeout?: number | undefined;
}

/** `QueueOptions`, checked and with defaults filled in. */
export interface QueueSettings extends QueueAddress {
  readonly connection: QueueOptions['connection'];
  readonly redisTimeout: number;
}

/** With more held back than this, Redis would sit idle while we work, and we while it does. */
const GATHERED_BYTES: number = 3000;
const LONGEST_RETRY_MS: number = 500;

/** Checks the options that a user gave to `caller`. */
export function toQueueSettings(caller: string, options: QueueOptions): QueueSettings {
  checkObject(caller, 'options', options);
  const { queue, connection, prefix = 'bull', redisTimeout = 10_000 } = options;
  if (typeof queue !== 'string' || !/^[^:]+$/.test(queue)) {
    throw badArgument(caller, 'queue', 'a name without a colon', queue);
  }
  if (typeof prefix !== 'string' || prefix === '') throw badArgument(caller, 'prefix', 'a name', prefix);
  checkTimerLength(caller, 'redisTimeout', redisTimeout);
  checkConnection(caller, connection);
  return { queue, connection, prefix, redisTimeout };
}

/** Throws unless `value` is a time that Redis and a native timer can both take. */
export function checkTimerLength(caller: string, parameter: string, value: unknown): void {
  const isValid = (ms: number): boolean => Number.isInteger(ms) && ms > 0 && ms < 2 ** 31;
  checkNumber(caller, parameter, value, 'a whole number of milliseconds from 1 to 2^31 - 1', isValid);
}

function checkConnection(caller: string, connection: QueueOptions['connection']): void {
  if (typeof connection === 'string') {
    // The string is not quoted, because it may hold a password.
    if (/^rediss?:\/\//.test(connection) && URL.canParse(connection)) return;
    throw new TypeError(`${caller}: connection must be a redis:// or rediss:// URL, if it is a string`);
  }
  checkObject(caller, 'connection', connection);
  // ioredis would find none of its options in these, and go to its default server without a word.
  if ('href' in connection) throw new TypeError(`${caller}: connection must be a string, not a URL object`);
  if (Array.isArray(connection)) throw new TypeError(`${caller}: connection must be one server, not a list`);
  if (!isClient(connection) && 'socket' in connection) {
    throw new TypeError(
      `${caller}: connection.socket is an option of node-redis; give host and port, or path`,
    );
  }
  if (isClient(connection) && (connection.isCluster || !hasMethod(connection, 'defineCommand'))) {
    throw badArgument(caller, 'connection', 'a client of ioredis for a single server', connection);
  }
  if ('url' in connection && connection.url !== undefined) checkConnection(caller, String(connection.url));
  const { keyPrefix } = isClient(connection) ? connection.options : connection;
  if (keyPrefix) throw badArgument(caller, 'connection.keyPrefix', 'unset (use prefix)', keyPrefix);
}

function isClient(connection: object): connection is Redis {
  return hasMethod(connection, 'duplicate');
}

/** A connection of our own, on which commands wait for as long as it takes to reconnect. */
export class Connection {
  readonly redis: Redis;
  private lastError: unknown = undefined;
  private closed: boolean = false;

  /** @param isNeeded Says whether a connection that has dropped is worth making again. */
  constructor(
    private readonly settings: QueueSettings,
    isNeeded: () => boolean = () => true,
  ) {
    this.redis = connect(settings.connection, {
      lazyConnect: false,
      enableOfflineQueue: true,
      autoResendUnfulfilledCommands: true,
      autoResubscribe: true,
      // A reply must reach Redis before its job's completion does, so commands keep the order of their calls.
      enableAutoPipelining: false,
      maxRetriesPerRequest: null,
      commandTimeout: undefined,
      socketTimeout: undefined,
      disconnectTimeout: 0,
      replyMapping: 'legacy',
      retryStrategy: (attempt) =>
        this.closed || !isNeeded() ? null : Math.min(attempt * 50, LONGEST_RETRY_MS),
    });
    this.redis.on('error', (error) => (this.lastError = error));
    this.redis.on('ready', () => (this.lastError = undefined));
  }

  /**
   * Has the commands of this round of promises, BullMQ's included, go out in few writes. An ioredis pipeline would cost
   * more than it saves, and is not resent if the connection drops when it has been answered in part.
   */
  gatherWrites(): void {
    const { stream, status } = this.redis;
    if (status !== 'ready') return;
    if (stream.writableCorked === 0) {
      stream.cork();
      process.nextTick(() => stream.uncork());
    } else if (stream.writableLength > GATHERED_BYTES) {
      stream.uncork();
      stream.cork();
    }
  }

  /** The error for having waited in vain. */
  unreachable(): RedisUnreachableError {
    const { path, sentinels, name, host, port } = this.redis.options;
    const address = path ?? (sentinels ? `the sentinels of ${name}` : `${host}:${port}`);
    return new RedisUnreachableError(address, this.settings.redisTimeout, this.lastError);
  }

  /** Disconnects, and rejects the commands that wait. Copies that BullMQ has made stop reconnecting. */
  close(): void {
    this.closed = true;
    if (this.redis.status !== 'end') this.redis.disconnect();
  }
}

function connect(
  connection: QueueOptions['connection'],
  ours: RedisOptions & { replyMapping: 'legacy' },
): Redis {
  if (typeof connection === 'string') return new Redis(connection, ours);
  if (isClient(connection)) return connection.duplicate(ours);
  const { url, ...theirs } = connection;
  return url === undefined ? new Redis({ ...theirs, ...ours }) : new Redis(url, { ...theirs, ...ours });
}
