// CommonJS, so that both jest and the benchmarks can load it.
/* eslint-disable @typescript-eslint/no-require-imports */
const { spawn } = require('node:child_process');
const { once } = require('node:events');
const net = require('node:net');
const os = require('node:os');

const LISTENING = /Ready to accept connections|Loading RDB|Sentinel ID is/;

async function freePort() {
  const server = net.createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/**
 * Starts a redis-server that saves nothing, on a free loopback port unless it is to take another's place. It resolves only once that very process is
 * listening, and rejects with the code ENOENT if the program is missing.
 */
async function startRedis(extraArgs = [], { port, configFile } = {}) {
  port ??= await freePort();
  const args = [
    ...(configFile === undefined ? [] : [configFile]),
    '--port',
    port,
    '--bind',
    '127.0.0.1',
    '--save',
    '',
    '--dir',
    os.tmpdir(),
    '--dbfilename',
    `none-${port}`,
  ];
  const server = spawn('redis-server', [...args, ...extraArgs], { stdio: ['ignore', 'pipe', 'inherit'] });
  const exited = once(server, 'exit');
  const kill = () => server.kill('SIGKILL');
  process.once('exit', kill);
  await new Promise((resolve, reject) => {
    let log = '';
    server.stdout.on('data', (text) => LISTENING.test((log += text)) && resolve());
    exited.then(() => reject(new Error(`redis-server did not start:\n${log}`)), reject);
  });
  return {
    port,
    url: `redis://127.0.0.1:${port}`,
    async stop() {
      process.off('exit', kill);
      kill();
      await exited;
    },
  };
}

module.exports = { startRedis };
