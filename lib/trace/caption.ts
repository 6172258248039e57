import { isJobEvent, type TraceEvent } from './events.js';
import { fit } from './text.js';

/** The most cells that a label or a caption takes. */
export const LONGEST_CAPTION: number = 24;

/** What an event is about, in full: its text, its count, its job or else its kind. */
function subjectOf(event: TraceEvent): string {
  if (isJobEvent(event)) return String(event.job);
  if (event.kind === 'request') return event.count === Infinity ? '∞' : String(event.count);
  return 'text' in event ? event.text : event.kind;
}

/** The few printable characters that a diagram shows beside the symbol of an event. */
export function captionOf(event: TraceEvent): string {
  return fit(subjectOf(event), LONGEST_CAPTION);
}

/** A name for an event that stands by itself, such as `request 2`. */
export function nameOf(event: TraceEvent): string {
  if (isJobEvent(event)) return `job ${event.job} ${event.kind}`;
  return 'text' in event || 'count' in event ? `${event.kind} ${subjectOf(event)}` : event.kind;
}
