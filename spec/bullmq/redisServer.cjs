// CommonJS, so that both jest and the benchmarks can load it.
/* eslint-disable @typescript-eslint/no-require-imports */
const { spawn } = require('node:child_process');
const { once } = require('node:events');
const net = require('node:net');
const os = require('node:os');

async function freePort() {
  const server = net.createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/**
 * Starts a redis-server that saves nothing, on a free loopback port. It resolves only once that very process is
 * listening, and rejects with the code ENOENT if the program is missing.
 */
async function startRedis(extraArgs = []) {
  const port = await freePort();
  const args = [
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
    server.stdout.on('data', (text) => (log += text).includes('Ready to accept connections') && resolve());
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
