import { badArgument, describe } from '../errors/arguments.js';
import {
  BufferOverflowError,
  EmptyError,
  type ErrorClass,
  SendrxError,
  StoppedError,
  TimeoutError,
} from '../index.js';
import { CloneError, ModuleLoadError, PoolClosedError, UnknownTaskError } from './errors.js';
import { defineField, originalClasses, type PackedError } from './packError.js';

/** The classes that errors from the other side can arrive as. */
export class ErrorClasses {
  private readonly byName: Map<string, ErrorClass<Error>>;

  /** Checks the `errors` option of `caller`. */
  constructor(caller: string, listed: readonly ErrorClass<Error>[] = []) {
    if (!Array.isArray(listed)) throw badArgument(caller, 'errors', 'an array of error classes', listed);
    listed.forEach((errorClass: ErrorClass<Error>, index) => {
      if (typeof errorClass !== 'function' || errorClass.prototype === undefined || !errorClass.name) {
        throw badArgument(caller, `errors[${index}]`, 'a class with a name', errorClass);
      }
      if (listed.some((other) => other !== errorClass && other?.name === errorClass.name)) {
        throw new TypeError(`${caller}: errors has two classes called ${describe(errorClass.name)}`);
      }
    });
    const classes: ErrorClass<Error>[] = [
      ...[
        AggregateError,
        DOMException,
        EvalError,
        RangeError,
        ReferenceError,
        SyntaxError,
        TypeError,
        URIError,
      ],
      ...[SendrxError, BufferOverflowError, EmptyError, StoppedError, TimeoutError],
      ...[CloneError, ModuleLoadError, PoolClosedError, UnknownTaskError],
      ...listed,
    ];
    this.byName = new Map(classes.map((errorClass) => [errorClass.name, errorClass]));
  }

  /** Restores what was thrown. No constructor runs: its parameters are unknown, and its work has been done. */
  unpack({ thrown, blanks }: PackedError): unknown {
    for (const [blank, { classes, fields }] of blanks) {
      const nearest = classes.map((name) => this.byName.get(name)).find(Boolean) ?? Error;
      originalClasses.set(blank, classes);
      Object.setPrototypeOf(blank, nearest.prototype);
      for (const [key, value, enumerable] of fields) defineField(blank, key, value, enumerable);
    }
    return thrown;
  }
}
