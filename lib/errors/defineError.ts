import { badArgument, checkFunction, checkObject } from './arguments.js';

/** An error with a literal `name`, and its facts as fields. */
export type DefinedError<Name extends string, Fields> = Error & { readonly name: Name } & Readonly<Fields>;

/** The class that {@link defineError} makes. Its fields may be left out if all of them are optional. */
export type DefinedErrorClass<Name extends string, Fields> = new (
  ...args: Partial<Fields> extends Fields
    ? [fields?: Fields, options?: ErrorOptions]
    : [fields: Fields, options?: ErrorOptions]
) => DefinedError<Name, Fields>;

/**
 * Makes an error class that {@link catchEach} can tell from others by its name.
 *
 * @example
 * ```ts
 * class NotFound extends defineError('NotFound', ({ id }: { id: number }) => `No user ${id}`) {}
 * const error = new NotFound({ id: 7 }, { cause: 404 });
 * [error.name, error.message, error.id, error.cause]; // => ['NotFound', 'No user 7', 7, 404]
 * ```
 */
export function defineError<const Name extends string, Fields extends object = Record<never, never>>(
  name: Name,
  message: (fields: Fields) => string,
): DefinedErrorClass<Name, Fields> {
  if (typeof name !== 'string' || name === '') throw badArgument('defineError', 'name', 'a name', name);
  checkFunction('defineError', 'message', message);

  class Defined extends Error {
    constructor(fields: Fields = {} as Fields, options?: ErrorOptions) {
      checkObject(name, 'fields', fields);
      if (Object.hasOwn(fields, 'name')) {
        throw badArgument(name, 'fields', 'free of "name", which tells errors apart', fields);
      }
      super(message(fields), options);
      // Defined, not assigned: a field called __proto__ must stay a field.
      for (const [key, value] of Object.entries(fields)) {
        if (key === 'message') continue;
        Object.defineProperty(this, key, { value, enumerable: true, writable: true, configurable: true });
      }
    }
  }
  Object.defineProperty(Defined, 'name', { value: name });
  Object.defineProperty(Defined.prototype, 'name', { value: name, writable: true, configurable: true });
  return Defined as unknown as DefinedErrorClass<Name, Fields>;
}
