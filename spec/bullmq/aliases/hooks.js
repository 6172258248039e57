// SPEC_ALIASES is JSON, such as {"ioredis":"ioredis5"}.
const aliases = new Map(Object.entries(JSON.parse(process.env.SPEC_ALIASES)));

export const aliasOf = (specifier) => aliases.get(specifier) ?? specifier;
export const resolve = (specifier, context, next) => next(aliasOf(specifier), context);
