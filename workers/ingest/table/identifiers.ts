import type { ColumnSurvey } from './column-survey';
import { isMissing } from './numbers';

/** The last word of a header whose numbers can only be names. */
const ID = /^id$/i;
/** That of one whose numbers may be names, as in `cpu` 0 to 7, or amounts, as in `cpu` 93. */
const NAME =
  /^(?:id|no|nr|num|number|code|status|port|pid|cpu|core|gpu|channel|sensor|device|node|shard|partition)$/i;

/** pandas writes 7 as 7.0 in a column that has gaps. */
export const withoutZeroFraction = (cell: string): string => cell.replace(/(?<=^\d+)[.,]00?$/, '');

/** Rows that are looked at. Each is remembered. */
const MOST_ROWS = 10_000;

interface Candidate {
  column: number;
  isId: boolean;
  isWhole: boolean;
  seen: Set<string>;
  repeats: boolean;
  /** It differs between rows that would otherwise overwrite one another. */
  separates: boolean;
}

/** Finds the columns of whole numbers that say what a row is about, and so make labels. */
export class IdentifierSurvey {
  private readonly candidates: Candidate[];
  /** For each time and text labels, the candidates' cells in the first such row. */
  private readonly firsts = new Map<string, string[]>();
  private rows = 0;

  constructor(
    header: readonly string[],
    private readonly columns: readonly ColumnSurvey[],
  ) {
    this.candidates = header.flatMap((name, column) => {
      const word = /(?:\p{Lu}?\p{Ll}+|\p{Lu}+)(?=\.?$)/u.exec(name.slice(-32))?.[0] ?? '';
      const unknown = { isWhole: true, seen: new Set<string>(), repeats: false, separates: false };
      return NAME.test(word) ? [{ column, isId: ID.test(word), ...unknown }] : [];
    });
  }

  /** Call it after the columns have seen the row. */
  add(time: string, cells: readonly string[]): void {
    if (this.candidates.length === 0 || this.rows++ >= MOST_ROWS) return;
    const labels = cells.filter((_, i) => this.columns[i]?.kind === 'label');
    const key = [time, ...labels].join('\r');
    const own = this.candidates.map(({ column }) => withoutZeroFraction(cells[column] ?? ''));
    const first = this.firsts.get(key) ?? own;
    this.firsts.set(key, first);
    this.candidates.forEach((candidate, i) => {
      if (isMissing(own[i])) return;
      candidate.isWhole &&= /^\d+$/.test(own[i]);
      candidate.repeats ||= candidate.seen.has(own[i]);
      candidate.separates ||= own[i] !== first[i] && !isMissing(first[i]);
      candidate.seen.add(own[i]);
    });
  }

  /** An ID that never repeats only numbers the rows. Some column of numbers is always left. */
  found(): number[] {
    const isNumber = (column: ColumnSurvey) => column.isSeen && column.kind === 'number';
    const found = this.candidates
      .filter(
        ({ isWhole, isId, repeats, separates }) => isWhole && (separates || (isId && repeats)),
      )
      .map(({ column }) => column)
      .filter((column) => isNumber(this.columns[column]));
    return found.length < this.columns.filter(isNumber).length ? found : [];
  }
}
