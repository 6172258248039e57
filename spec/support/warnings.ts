const warnings: string[] = [];

/** The warnings that sendrx has printed, less their prefix. Any that a test does not take fail it. */
export const takeWarnings = () => warnings.splice(0);

export function watchForWarnings() {
  const print = console.warn.bind(console);
  console.warn = (...parts: unknown[]) => {
    const [text] = parts;
    if (typeof text === 'string' && text.startsWith('sendrx: ')) warnings.push(text.slice('sendrx: '.length));
    else print(...parts);
  };
  afterEach(() => {
    expect({ warnings: takeWarnings() }).toEqual({ warnings: [] });
  });
}
