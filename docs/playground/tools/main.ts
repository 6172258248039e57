// playground.js build [folder]: writes the playground, as three static files.
// playground.js serve [port]: serves what was built, to this machine alone.
import * as esbuild from 'esbuild';
import { readContent } from './content.js';

const SOURCE: string = 'docs/playground';
const BUILT: string = 'build/playground';

const BUNDLE: esbuild.BuildOptions = {
  bundle: true,
  minify: true,
  target: 'es2022',
  // A trace shows an error or an object under the name of its class.
  keepNames: true,
  // For the samples too, whose own settings would bring in a second copy of the library, from dist.
  tsconfig: 'tsconfig.json',
};

async function build(outdir: string = BUILT): Promise<void> {
  const worker = await esbuild.build({ ...BUNDLE, entryPoints: [`${SOURCE}/worker/main.ts`], write: false });
  await esbuild.build({
    ...BUNDLE,
    entryPoints: {
      index: `${SOURCE}/index.html`,
      style: `${SOURCE}/style.css`,
      page: `${SOURCE}/page/main.ts`,
    },
    loader: { '.html': 'copy' },
    define: { CONTENT: JSON.stringify(await readContent(worker.outputFiles![0]!.text)) },
    outdir,
  });
}

/** @param port The default is the first that is free from 8000 up, and 0 means any. */
async function serve(port: string | undefined): Promise<void> {
  if (port !== undefined && !(/^\d+$/.test(port) && Number(port) <= 65_535)) {
    throw new RangeError(`The port must be a number from 0 to 65535, but got "${port}"`);
  }
  const server = await esbuild.context({});
  try {
    const address = await server.serve({
      host: '127.0.0.1',
      servedir: BUILT,
      ...(port && { port: Number(port) }),
    });
    console.log(`The playground is at http://127.0.0.1:${address.port}/ (Ctrl-C ends it)`);
  } catch (error) {
    await server.dispose();
    throw error;
  }
}

const [command, argument] = process.argv.slice(2);
try {
  await (command === 'serve' ? serve(argument) : build(argument));
} catch (error) {
  console.error((error as Error).message);
  process.exitCode = 1;
}
