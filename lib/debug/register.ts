// `node --import sendrx/debug/register app.js` watches every run of a program.
import { badArgument } from '../errors/arguments.js';
import { watchRuns } from './watchRuns.js';

const setting: string | undefined = globalThis.process?.env?.SENDRX_STALL_AFTER || undefined;
if (setting !== undefined && !(Number(setting) > 0))
  throw badArgument('sendrx/debug', 'SENDRX_STALL_AFTER', 'more than zero milliseconds', setting, RangeError);

watchRuns({ stallAfter: setting === undefined ? undefined : Number(setting) });
