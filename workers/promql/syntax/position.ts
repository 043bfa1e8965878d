import { byteLength } from '../../model/bytes';

/** An offset as `line:column`, both counted from 1. As in Prometheus, columns count UTF-8 bytes. */
export function positionOf(text: string, offset: number): string {
  const lines = text.slice(0, offset).split('\n');
  return `${lines.length}:${byteLength(lines[lines.length - 1]) + 1}`;
}
