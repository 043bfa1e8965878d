/** One query a line. An indented line, or a closing bracket, continues the one before; `#` starts a comment. */
export function readQueryList(text: string): string[] {
  const lines = text
    .replace(/^\uFEFF/, '')
    .split(/\r?\n/)
    .filter((line) => !/^\s*(#|$)/.test(line));
  return lines.length === 0
    ? []
    : lines
        .join('\n')
        .split(/\n(?![\s)])/)
        .map((query) => query.trim());
}
