/** Enough to get past a licence and an object's metadata. */
export const RECOGNIZED_WITHIN = 65_536;

const MARKS = [
  /^(?:["']?groups["']?[ \t]*:[ \t]*(?:[[#&].*)?|[ \t-]*kind: ["']?PrometheusRule["']?)\r?$/m,
  /^[^\S\n]*(?:-[^\S\n]+)?(?:alert|record):.*\r?\n(?:.*\r?\n){0,12}?[^\S\n]+expr:/m,
  /^[^\S\n]*-[^\S\n]+expr:(?:.*\r?\n){1,40}?[^\S\n]+(?:alert|record):/m,
  // A ConfigMap's file in quotes, and then JSON.
  /^[ \t]+[\w.-]+: ["'](?:.*\\n)?(?:\\")?groups(?:\\")?:/m,
  /^\s*\{(?=[^]*"groups"\s*:)(?=[^]*"expr"\s*:)/,
];

/** Tells rules from data by the start of a text, without parsing it. */
export function looksLikeRules(text: string): boolean {
  const start = text.slice(0, RECOGNIZED_WITHIN);
  return MARKS.some((mark) => mark.test(start));
}
