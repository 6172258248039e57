/** Every fast path is in this folder, and must be invisible. The specs show that by turning them off here. */
export const fastPaths: { enabled: boolean } = { enabled: true };
