/** The entries whose name has every word of the search, in any letter case. */
export function searchByName<T extends { name: string }>(entries: readonly T[], search: string) {
  const words = search.toLowerCase().split(/\s+/).filter(Boolean);
  return entries.filter(({ name }) => words.every((word) => name.toLowerCase().includes(word)));
}
