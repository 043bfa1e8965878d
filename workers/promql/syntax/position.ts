/** An offset as `line:column`, both counted from 1. */
export function positionOf(text: string, offset: number): string {
  const lines = text.slice(0, offset).split('\n');
  return `${lines.length}:${[...lines[lines.length - 1]].length + 1}`;
}
