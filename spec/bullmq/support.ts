import { spawn } from 'node:child_process';
import { once } from 'node:events';
import net from 'node:net';
import path from 'node:path';
import { Transform } from 'node:stream';
import { Redis } from 'ioredis';
import type { ServeTasksOptions } from 'sendrx/bullmq';
import { until } from '../tasks/support.js';
import { startRedis } from './redisServer.cjs';

/** The major version of BullMQ and ioredis that this jest project runs on. */
export const major = (globalThis as { redisClientMajor?: 5 }).redisClientMajor ?? 6;

/** Gives a function that keeps a resource until the end of the test. The last one kept is cleaned up first. */
export function useCleanUps() {
  const cleanUps: (() => unknown)[] = [];
  afterEach(async () => {
    while (cleanUps.length > 0) await cleanUps.pop()!();
  });
  return <T>(resource: T, cleanUp: (resource: T) => unknown) => {
    cleanUps.push(() => cleanUp(resource));
    return resource;
  };
}

/** Starts a redis-server for the suite. The fields are filled in before its first test. */
export function useRedis() {
  const redis = {} as { port: number; url: string; client: Redis };
  let server: Awaited<ReturnType<typeof startRedis>>;
  beforeAll(async () => {
    server = await startRedis();
    Object.assign(redis, { port: server.port, url: server.url, client: new Redis(server.url) });
  });
  afterAll(async () => {
    redis.client?.disconnect();
    await server?.stop();
  });
  return redis;
}

/** Starts a worker process over ../tasks/tasks.js, and waits until it is asking for jobs. */
export async function startWorker(
  client: Redis,
  options: ServeTasksOptions & { threads?: number; module?: string },
  { script = path.join(__dirname, 'worker.js'), env = {} } = {},
) {
  const blocked = async () =>
    String(await client.client('LIST')).match(/^id=\d+(?=.* cmd=bzpopmin )/gm) ?? [];
  const before: string[] = await blocked();
  const child = spawn(process.execPath, [script, JSON.stringify(options)], {
    env: { ...process.env, ...env },
  });
  const exited = once(child, 'exit');
  let stderr = '';
  child.stderr.on('data', (text) => (stderr += text));
  await until(async () => child.exitCode !== null || (await blocked()).some((id) => !before.includes(id)));
  if (child.exitCode !== null) throw new Error(`The worker did not start: ${stderr}`);
  return {
    pid: child.pid!,
    stderr: () => stderr,
    signal: (signal: NodeJS.Signals) => void child.kill(signal),
    kill: (signal: NodeJS.Signals = 'SIGKILL') => (child.kill(signal), exited),
  };
}

export type WorkerProcess = Awaited<ReturnType<typeof startWorker>>;

/** A way to the suite's Redis that a test can break. Each chunk on its way there takes `msPerChunk`, if given. */
export async function startProxy(redisPort: number, msPerChunk?: number) {
  const sockets = new Set<net.Socket>();
  let mode: 'open' | 'cut' | 'hangUp' | 'mute' = 'open';
  let lastWords: string | undefined;
  const track = (socket: net.Socket) => {
    sockets.add(socket);
    return socket.on('error', () => {}).on('close', () => sockets.delete(socket));
  };
  const server = net.createServer((client) => {
    track(client);
    if (mode === 'cut') client.resetAndDestroy();
    if (mode === 'hangUp') client.once('data', () => client.destroy());
    if (mode !== 'open') return;
    const upstream = track(net.connect(redisPort, '127.0.0.1'));
    const relay = new Transform({
      transform(chunk, _encoding, pass) {
        if (lastWords !== undefined && chunk.includes(lastWords)) proxy.mute();
        else if (msPerChunk === undefined) pass(null, chunk);
        else setTimeout(pass, msPerChunk, null, chunk);
      },
    });
    client.pipe(relay).pipe(upstream).pipe(client);
    client.on('close', () => upstream.destroy());
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const proxy = {
    url: `redis://127.0.0.1:${(server.address() as net.AddressInfo).port}`,
    /** Drops every connection, and resets new ones: at once, or else when they first speak. */
    cut(atOnce = true) {
      mode = atOnce ? 'cut' : 'hangUp';
      for (const socket of sockets) socket.destroy();
    },
    /** Leaves every connection open, and passes nothing on. Those that exist now never recover. */
    mute() {
      mode = 'mute';
      for (const socket of sockets) socket.unpipe();
    },
    /** Falls mute when `text` is on its way to Redis, and resolves then. */
    muteAt: (text: string) => ((lastWords = text), until(() => mode === 'mute')),
    /** Resolves when something has been sent to it since it was muted. */
    heard: () => until(() => [...sockets].some((socket) => socket.readableLength > 0)),
    /** Leads new connections to another server, as a changed DNS name does. */
    redirect: (port: number) => void (redisPort = port),
    mend: () => void (mode = 'open'),
    close: () => (proxy.cut(), once(server.close(), 'close')),
  };
  return proxy;
}
