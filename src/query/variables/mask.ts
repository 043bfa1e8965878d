import { formatDuration } from '../../../workers/model/time';
import {
  findReferences,
  substitute,
  type Reference,
  type Substituted,
} from '../../../workers/model/variables';

interface Masked extends Substituted {
  /** Puts the variables back into text made from `text`. Undefined if one of them is not there. */
  restore(text: string): string | undefined;
}

/** What comes before a duration, and before what is most likely a number. */
const IN_WINDOW = /(\[[^\]]*|\boffset\s*-?\s*)$/;
const AS_NUMBER =
  /([@<>*/^%+-]|[=!<>]=|\bbool|\b(topk|bottomk|limitk|limit_ratio|quantile|histogram_quantile|quantile_over_time|vector)\s*\(|\)\s*,|\]\s*,)\s*$/;

const isDuration = (query: string, { from, quote }: Reference) =>
  !quote && IN_WINDOW.test(query.slice(0, from));

/** A name, number or duration that is in no likely query, spelled as the formatter would spell it. */
function standIn(query: string, reference: Reference, index: number): string {
  const mark = 917_000 + index;
  if (isDuration(query, reference)) return formatDuration(mark * 1000 + 917);
  const before = query.slice(0, reference.from);
  const isName = reference.quote || /^(\w|\s*[{[])/.test(query.slice(reference.to));
  return AS_NUMBER.test(before) && !isName ? `${mark}` : `v${mark}`;
}

/** Makes a query with variables readable to the parser, whether or not they have values. */
export function maskVariables(query: string): Masked {
  // A duration takes its unit with it, as in `[${__range_s}s]`.
  const references = findReferences(query).map((reference) => {
    const unit = isDuration(query, reference) ? query.slice(reference.to).search(/[^a-z]|$/) : 0;
    return { ...reference, to: reference.to + unit };
  });
  const typed = new Map<string, string>();
  const masked = substitute(query, references, (reference) => {
    const text = standIn(query, reference, typed.size);
    typed.set(text, query.slice(reference.from, reference.to));
    return text;
  });

  function restore(text: string): string | undefined {
    for (const [mask, variable] of typed) {
      if (!text.includes(mask)) return undefined;
      // The time after an `@` is spelled with milliseconds.
      text = text.replace(new RegExp(`${mask}(\\.000)?`), () => variable);
    }
    return text;
  }
  return { ...masked, restore };
}
