/** Prints a Markdown table, aligned so that it also reads in a terminal. */
export function printTable(rows: string[][]): void {
  const widths = rows[0].map((_, column) =>
    Math.max(...rows.map((row) => (row[column] ?? '').length)),
  );
  const line = (row: string[]) =>
    `| ${widths.map((width, i) => (row[i] ?? '').padEnd(width)).join(' | ')} |`;
  const [head, ...body] = rows;
  console.log(
    ['', ...[head, widths.map((width) => '-'.repeat(width)), ...body].map(line), ''].join('\n'),
  );
}

export function duration(ms: number): string {
  return ms >= 1000 ? `${(ms / 1000).toFixed(2)} s` : `${ms.toFixed(ms < 100 ? 1 : 0)} ms`;
}

export const megabytes = (bytes: number): string => `${Math.round(bytes / 1e6)} MB`;
export const times = (ratio: number): string => `${ratio.toFixed(2)}×`;
export const task = (ms: number): string => (ms === 0 ? 'under 50 ms' : duration(ms));
