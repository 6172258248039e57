/** Prints rows of equal length as a Markdown table. */
export function printTable(header, rows) {
  const widths = header.map((title, column) =>
    Math.max(title.length, ...rows.map((row) => String(row[column]).length)),
  );
  const line = (cells) =>
    `| ${cells.map((cell, column) => String(cell).padEnd(widths[column])).join(' | ')} |`;
  console.log([header, widths.map((width) => '-'.repeat(width)), ...rows].map(line).join('\n') + '\n');
}

/** A number to three significant digits. */
export const figure = (value) =>
  Number(value.toPrecision(3)).toLocaleString('en-US', { maximumFractionDigits: 4 });

/** The word for a target's column. */
export const verdict = (met) => (met ? 'met' : 'MISSED');

/** The middle one of some numbers. */
export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
