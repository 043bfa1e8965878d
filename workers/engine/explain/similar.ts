import { editDistance } from '../../model/closest-name';

const MOST_SUGGESTIONS = 3;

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
