/**
 * Says what a run is waiting for, and where that was built.
 *
 * @module sendrx/debug
 */

export { watchRuns, type WatchOptions } from './watchRuns.js';
export { explain, inspectRuns } from './explain.js';
export type { Diagnosis, Located, Place, Reason, Report, RunInfo, StageInfo } from './types.js';
