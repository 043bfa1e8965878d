import { formatLabels, METRIC_NAME } from '../../../workers/model/labels';
import { quote, quoteName } from '../../../workers/model/quoting';
import type { MetricMetadata, Source } from '../../../workers/model/source';

/** A longer listing is searched by the source, and not by the page. */
export const MOST_LISTED = 5000;
export const MOST_OFFERED = 200;
/** A server's names change without notice. */
const FRESH_FOR = 60_000;

interface Offer {
  texts: string[];
  /** False when typing more could bring up a text that is not here. */
  complete: boolean;
}

/** What a source has to complete with, in bounded amounts. A listing that fails is empty. */
export class Suggestions {
  private readonly answers = new Map<string, { at: number; answer: Promise<unknown[]> }>();

  constructor(private readonly source: Source) {}

  /** The values of `label`, among the series that have `labels`, that suit what has been typed. */
  async values(label: string, labels: Record<string, string>, typed: string): Promise<Offer> {
    const selector = formatLabels(labels);
    const list = (match: string[]) =>
      this.once(['values', label, match], () =>
        this.source.labelValues({ label, match, limit: MOST_LISTED }),
      );
    const all = await list(selector === '{}' ? [] : [selector]);
    if (all.length < MOST_LISTED || typed === '') return narrow(all, typed);
    const containing = `(?i).*${typed.replace(/[^\w\s\P{ASCII}]/gu, '\\$&')}.*`;
    const matchers = [
      ...Object.entries(labels).map(([name, value]) => `${quoteName(name)}=${quote(value)}`),
      `${quoteName(label)}=~${quote(containing)}`,
    ];
    return { ...narrow(await list([`{${matchers.join(',')}}`]), typed), complete: false };
  }

  async names(metric: string, typed: string): Promise<Offer> {
    const match = metric ? [formatLabels({ [METRIC_NAME]: metric })] : [];
    const names = await this.once(['names', match], () =>
      this.source.labelNames({ match, limit: MOST_LISTED }),
    );
    return narrow(
      names.filter((name) => name !== METRIC_NAME),
      typed,
    );
  }

  metadata(): Promise<MetricMetadata[]> {
    return this.once(['metadata'], () => this.source.metadata({ limit: MOST_LISTED }));
  }

  private once<T>(question: unknown[], ask: () => Promise<T[]>): Promise<T[]> {
    for (const [key, { at }] of this.answers) {
      if (Date.now() - at > FRESH_FOR) this.answers.delete(key);
    }
    const key = JSON.stringify(question);
    const entry = this.answers.get(key) ?? { at: Date.now(), answer: ask().catch(() => []) };
    this.answers.set(key, entry);
    return entry.answer as Promise<T[]>;
  }
}

/** A short list is left whole, for the editor's fuzzy matching. */
function narrow(texts: string[], typed: string): Offer {
  if (texts.length <= MOST_OFFERED) return { texts, complete: true };
  const word = typed.toLowerCase();
  const ranks: string[][] = [[], [], []];
  for (const text of texts) {
    const lower = text.toLowerCase();
    if (lower.includes(word)) ranks[lower.startsWith(word) ? 0 : 1].push(text);
    else if (hasInOrder(lower, word)) ranks[2].push(text);
  }
  return { texts: ranks.flat().slice(0, MOST_OFFERED), complete: false };
}

function hasInOrder(text: string, letters: string): boolean {
  let at = 0;
  return [...letters].every((letter) => (at = text.indexOf(letter, at) + 1) > 0);
}
