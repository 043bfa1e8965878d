import { substitute, type Reference, type Substituted } from './variables';

export interface Masked extends Substituted {
  /** Puts the variables back into text made from `text`, such as its formatted form. */
  restore(text: string): string;
}

/** What comes before a duration, and before what is most likely a number. */
const IN_WINDOW = /(\[[^\]]*|\boffset\s*-?\s*)$/;
const AS_NUMBER =
  /([@<>*/^%+-]|[=!<>]=|\bbool|\b(topk|bottomk|limitk|limit_ratio|quantile|histogram_quantile|quantile_over_time|vector)\s*\(|\)\s*,|\]\s*,)\s*$/;

/** Digits that are not likely to be in any query. */
const mark = (index: number) => 917_000 + index;

function standIn(query: string, reference: Reference, index: number): string {
  const before = query.slice(0, reference.from);
  const touchesWord = /[\w:]$/.test(before) || /^\w/.test(query.slice(reference.to));
  if (IN_WINDOW.test(before))
    return /^[a-z]/.test(query.slice(reference.to)) ? `${mark(index)}` : `${mark(index)}y`;
  return AS_NUMBER.test(before) && !touchesWord && !/^\s*[{[]/.test(query.slice(reference.to))
    ? `${mark(index)}`
    : `v${mark(index)}`;
}

/** Makes a query with variables readable to the parser, whether or not they have values. */
export function maskVariables(query: string): Masked {
  const typed = new Map<string, string>();
  const masked = substitute(query, (reference) => {
    const text = reference.quote ? `v${mark(typed.size)}` : standIn(query, reference, typed.size);
    typed.set(text, query.slice(reference.from, reference.to));
    return text;
  });
  const restore = (text: string) =>
    [...typed].reduce((result, [mask, variable]) => result.replace(mask, () => variable), text);
  return { ...masked, restore };
}
