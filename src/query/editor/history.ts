import { createPreference } from '../../ui/preference';

const MOST_QUERIES = 200;

const [history, setHistory] = createPreference<string[]>(
  'history',
  [],
  (value) => Array.isArray(value) && value.every((query) => typeof query === 'string'),
);

/** The queries that have been run, newest first, each once. */
export { history };

export function remember(query: string): void {
  if (query.trim() === '') return;
  setHistory([query, ...history().filter((other) => other !== query)].slice(0, MOST_QUERIES));
}

export function clearHistory(): void {
  setHistory([]);
}

/** Walks through the history as a shell does: what was being typed waits at the new end. */
export function createRecall(): (text: string, direction: number) => string {
  let trail: string[] = [];
  return (text, direction) => {
    if (!trail.includes(text)) trail = [text, ...history().filter((query) => query !== text)];
    return trail[trail.indexOf(text) + direction] ?? text;
  };
}
