/** The known name that `name` is most likely a slip for, if any is near enough. Case is ignored. */
export function closestName(name: string, known: Iterable<string>): string | undefined {
  let best: string | undefined;
  let limit = Math.max(1, Math.floor(name.length / 3));
  for (const candidate of known) {
    const distance = editDistance(name.toLowerCase(), candidate.toLowerCase(), limit);
    if (distance <= limit) [best, limit] = [candidate, distance - 1];
  }
  return best;
}

/** Comparing costs the product of the lengths, and a long text is not a slip of the hand. */
const LONGEST_COMPARED = 200;

/** Counts insertions, deletions, replacements and swaps of neighbours. Infinity above `limit`. */
export function editDistance(a: string, b: string, limit: number): number {
  if (Math.abs(a.length - b.length) > limit || a.length > LONGEST_COMPARED) return Infinity;
  let older: number[] = [];
  let above = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const replace = above[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      row[j] = Math.min(
        above[j] + 1,
        row[j - 1] + 1,
        replace,
        swapped ? older[j - 2] + 1 : Infinity,
      );
    }
    if (Math.min(...row) > limit) return Infinity;
    [older, above] = [above, row];
  }
  return above[b.length] > limit ? Infinity : above[b.length];
}
