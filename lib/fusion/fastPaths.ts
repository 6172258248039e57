/**
 * Every fast path is in this folder, and must be invisible. The specs show that by turning them off here. Reading an
 * element of an array is taken to have no effect on the run.
 */
export const fastPaths: { enabled: boolean } = { enabled: true };
