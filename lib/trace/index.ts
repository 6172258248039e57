/**
 * Records what a pipeline and its executors do, and draws it.
 *
 * @module sendrx/trace
 */

export type { Recording, TraceEvent, SignalEvent, JobEvent, EventBase } from './events.js';
export { recorder, type Recorder, type RecorderOptions } from './recorder.js';
export { trace, type TraceOptions } from './trace.js';
export { toText, type TextOptions } from './toText.js';
export { toSvg, type SvgOptions } from './toSvg.js';
export { toChromeTrace } from './toChromeTrace.js';
