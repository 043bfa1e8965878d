/** Reads `0.01`, `1e-9` or `1%`. Undefined for anything that is not a finite number of 0 or more. */
export function readTolerance(text: string): number | undefined {
  const [, digits, percent] =
    /^\s*((?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)\s*(%)?\s*$/i.exec(text) ?? [];
  const number = Number(digits) / (percent ? 100 : 1);
  return Number.isFinite(number) ? number : undefined;
}
