/**
 * One query a line. A line indented further than the first, or a closing bracket, continues the one
 * before; `#` starts a comment.
 */
export function readQueryList(text: string): string[] {
  const lines = text
    .replace(/^\uFEFF/, '')
    .split(/\r\n?|\n/)
    .filter((line) => !/^\s*(#|$)/.test(line));
  const queries: string[] = [];
  for (const line of lines) {
    const continues = line.search(/\S/) > lines[0].search(/\S/) || /^\s*\)/.test(line);
    queries.push(continues && queries.length > 0 ? `${queries.pop()}\n${line}` : line);
  }
  return queries.map((query) => query.trim());
}
