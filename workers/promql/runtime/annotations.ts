import type { TextSpan } from '../../model/errors';
import { positionOf } from '../syntax/position';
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
      const lines = all
        .slice(0, most)
        .map(([text, span]) => `${text} (${positionOf(query, span.from)})`);
      if (all.length > most) lines.push(`${all.length - most} more ${level} annotations omitted`);
      return lines;
    };
    return { warnings: list('warning', true), infos: list('info', false) };
  }
}
