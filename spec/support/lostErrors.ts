import { onDroppedError, onUnhandledError } from 'sendrx';

const unhandled: unknown[] = [];
const dropped: unknown[] = [];

/** The errors that have reached `onUnhandledError`. Any that a test does not take fail it. */
export const takeUnhandled = () => unhandled.splice(0);

/** The errors that have reached `onDroppedError`. Any that a test does not take fail it. */
export const takeDropped = () => dropped.splice(0);

export function watchForLostErrors() {
  onUnhandledError((error) => unhandled.push(error));
  onDroppedError((error) => dropped.push(error));
  afterEach(() => {
    expect({ unhandled: takeUnhandled(), dropped: takeDropped() }).toEqual({ unhandled: [], dropped: [] });
  });
}
