/**
 * Tools for testing senders, operators and executors.
 *
 * @module sendrx/testing
 */

export { probe, type Probe, type ProbeOptions, type TimedSignal } from './probe.js';
export { RuleViolation } from './RuleViolation.js';
