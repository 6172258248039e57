interface Palette {
  readonly paper: string;
  readonly band: string;
  readonly ink: string;
  readonly faint: string;
  readonly up: string;
  readonly alarm: string;
  readonly tints: readonly string[];
}

const LIGHT: Palette = {
  paper: '#fff',
  band: '#f1f4f8',
  ink: '#1b2230',
  faint: '#5d687c',
  up: '#0a7048',
  alarm: '#c0262d',
  tints: ['#b5d6ff', '#ffd894', '#e0c4ff', '#a4e8df'],
};
const DARK: Palette = {
  paper: '#161b24',
  band: '#202734',
  ink: '#e8edf5',
  faint: '#9aa7bd',
  up: '#5ddba4',
  alarm: '#ff8d8d',
  tints: ['#24549b', '#7a5210', '#623a99', '#11645c'],
};

/** How many executors get a colour of their own before the colours repeat. */
export const TINTS: number = LIGHT.tints.length;

/** The style sheet of a diagram, as the class for its root and the rules. These touch nothing else in a page. */
export function styleFor(theme: 'auto' | 'light' | 'dark'): { readonly scope: string; readonly css: string } {
  const scope = `sendrx-trace-${theme}`;
  const css = rules(scope, theme === 'dark' ? DARK : LIGHT);
  return {
    scope,
    css: theme === 'auto' ? `${css}@media(prefers-color-scheme:dark){${rules(scope, DARK)}}` : css,
  };
}

function rules(scope: string, { paper, band, ink, faint, up, alarm, tints }: Palette): string {
  return [
    `text{fill:${ink};stroke:none}`,
    `.paper{fill:${paper}}`,
    `.band{fill:${band}}`,
    `.faint{fill:${faint}}`,
    `.active{stroke:${ink};stroke-width:2}`,
    `.waiting{stroke:${faint};stroke-width:1.5;stroke-dasharray:2 4}`,
    // Drawn a column at a time, these would show seams when scaled.
    ...['band', 'active', 'work'].map((name) => `.${name}{shape-rendering:crispEdges}`),
    `.path{stroke:${faint}}`,
    `.shape{fill:${paper};stroke:${ink};stroke-width:1.5}`,
    `.solid{fill:${ink}}`,
    `.up{fill:${up}}`,
    `.alarm{fill:${alarm}}`,
    `.inverse{fill:${paper};font-weight:bold}`,
    ...tints.map((tint, index) => `.tint${index}{fill:${tint}}`),
  ]
    .map((rule) => `.${scope} ${rule}`)
    .join('');
}
