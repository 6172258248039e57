/**
 * Node's streams, child processes and signals as senders.
 *
 * @module sendrx/node
 */

export { fromReadable, type FromReadableOptions } from './fromReadable.js';
export { toReadable, type ToReadableOptions } from './toReadable.js';
export { writeTo, type WriteToOptions } from './writeTo.js';
export { lines, type LinesOptions } from './lines.js';
export { LineTooLongError, InvalidEncodingError } from './lineErrors.js';
export { exec, type ExecOptions, type ExecOutput, type ExecFailure } from './exec.js';
export {
  ExecError,
  ExitCodeError,
  ExitSignalError,
  ProgramNotFoundError,
  SpawnError,
  OutputLimitError,
} from './execErrors.js';
export { runMain, type RunMainOptions } from './runMain.js';
