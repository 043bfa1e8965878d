import type { TextSpan } from './errors';

/** Something to say about a place in a file. An `error` kept that part of it from being used. */
export interface Remark {
  severity: 'error' | 'warning';
  message: string;
  span: TextSpan;
}

export interface LocatedRemark extends Remark {
  line: number;
}

/** The remarks in the order of the text, each once and with its line. */
export function locate(text: string, remarks: readonly Remark[]): LocatedRemark[] {
  const distinct = new Map(remarks.map((r) => [`${r.span.from} ${r.message}`, r]));
  let line = 1;
  let at = 0;
  return [...distinct.values()]
    .sort((a, b) => a.span.from - b.span.from)
    .map((remark) => {
      for (; at < remark.span.from; at++) if (text[at] === '\n') line++;
      return { ...remark, line };
    });
}
