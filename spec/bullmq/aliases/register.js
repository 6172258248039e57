// Has a child process load other packages in the place of bullmq and ioredis, as `moduleNameMapper` does in jest.
import Module from 'node:module';
import { aliasOf, resolve } from './hooks.js';

if (Module.registerHooks) {
  Module.registerHooks({ resolve });
} else {
  Module.register('./hooks.js', import.meta.url);
  // On Node 20 those hooks do not see `require`.
  const resolveFilename = Module._resolveFilename;
  Module._resolveFilename = (request, ...rest) => resolveFilename.call(Module, aliasOf(request), ...rest);
}
