const MOST_SUGGESTIONS = 3;
/** Comparing costs the product of the lengths, and a long text is not a slip of the hand. */
const LONGEST_COMPARED = 200;

/** Edits between two texts, a swap of neighbours counting as one. Gives up above `limit`. */
function editDistance(a: string, b: string, limit: number): number {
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

/** The few candidates that `typed` may stand for: misspelt, or with a part left off or added. */
export function similarTo(typed: string, candidates: readonly string[]): string[] {
  const wanted = typed.toLowerCase();
  const limit = Math.min(3, Math.ceil(wanted.length / 4));
  const distanceTo = (candidate: string) => {
    const [short, long] = [wanted, candidate].sort((a, b) => a.length - b.length);
    const partial = short.length >= 3 && long.includes(short);
    const asPart = partial ? limit + (long.startsWith(short) ? 1 : 2) : Infinity;
    return Math.min(asPart, editDistance(wanted, candidate, limit));
  };
  return candidates
    .map((candidate) => ({ candidate, distance: distanceTo(candidate.toLowerCase()) }))
    .filter(({ candidate, distance }) => distance < Infinity && candidate !== typed)
    .sort((a, b) => a.distance - b.distance)
    .slice(0, MOST_SUGGESTIONS)
    .map(({ candidate }) => candidate);
}
