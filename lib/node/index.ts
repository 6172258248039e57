/**
 * Node's streams, child processes and signals as senders.
 *
 * @module sendrx/node
 */

export { runMain, type RunMainOptions } from './runMain.js';
