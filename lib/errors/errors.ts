/** The base of every error that sendrx itself defines. */
export class SendrxError extends Error {
  // Only in the type, where it keeps a plain Error from passing for one of these.
  declare private readonly ofSendrx: never;
  override readonly name: string = 'SendrxError';
}

/** A value was needed, and the sender ended without one. */
export class EmptyError extends SendrxError {
  override readonly name = 'EmptyError' as const;

  constructor(message: string = 'The sender ended without a value', options?: ErrorOptions) {
    super(message, options);
  }
}

/** A run was stopped, and its result went somewhere that knows only values and errors. */
export class StoppedError extends SendrxError {
  override readonly name = 'StoppedError' as const;

  constructor(message: string = 'The run was stopped', options?: ErrorOptions) {
    super(message, options);
  }
}

/** {@link timeout} waited too long for a signal. */
export class TimeoutError extends SendrxError {
  override readonly name = 'TimeoutError' as const;

  /** @param ms How long it waited. */
  constructor(readonly ms: number) {
    super(`No signal came within ${ms} ms`);
  }
}

/** A source that cannot pause got too far ahead of its receiver. */
export class BufferOverflowError extends SendrxError {
  override readonly name = 'BufferOverflowError' as const;

  /** @param limit How many values the buffer held. */
  constructor(readonly limit: number) {
    super(
      `More than ${limit} values are waiting for demand: raise limit, or set overflow to 'dropOldest' or 'dropNewest'. ` +
        'If they are in groups that wait for a slot, replace groupBy with the key option of mergeMap or mapAsync',
    );
  }
}
