import type { TextSpan } from '../../model/errors';
import { WARNING } from './notes';

/** The warnings and infos of one query. A text is listed once, at the place that raised it last. */
export class Annotations {
  private readonly places = new Map<string, TextSpan>();

  /** Takes a text from `NOTES`. */
  add(text: string, span: TextSpan): void {
    this.places.set(text, span);
  }

  /** Spells them as Prometheus does, each with its line and column in `query`. */
  render(query: string, most: number): { warnings: string[]; infos: string[] } {
    const list = (level: string, wanted: boolean) => {
      const all = [...this.places].filter(([text]) => text.startsWith(WARNING) === wanted);
      const lines = all.slice(0, most).map(([text, span]) => `${text} (${place(query, span)})`);
      if (all.length > most) lines.push(`${all.length - most} more ${level} annotations omitted`);
      return lines;
    };
    return { warnings: list('warning', true), infos: list('info', false) };
  }
}

/** Prometheus counts columns in bytes. */
function place(query: string, { from }: TextSpan): string {
  const lines = query.slice(0, from).split('\n');
  return `${lines.length}:${new TextEncoder().encode(lines[lines.length - 1]).length + 1}`;
}
