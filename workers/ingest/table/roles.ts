import type { ImportOptions } from '../../model/import-report';
import { Clashes, MOST_LABELS, repeats, type SampleRow } from './clashes';
import type { ColumnSurvey } from './column-survey';
import { DIALECTS, type Told } from './dialects';
import { distinctNames, givenRole, type TimeColumns } from './layout';

/** Headers that name a thing, not an amount. */
const THING = /^(?:index|id|pid|port|.*_id)$/i;
/** These may name either, so they count only where rows need them. */
const OUTCOME = /^(?:status|code|.*_code)$/i;
const PART = /^(?:cpu|core|gpu)$/i;
const isOutcome = (name: string): boolean => OUTCOME.test(name) || name.endsWith('Code');

export interface Column extends Told {
  name: string;
  survey: ColumnSurvey;
  /** Whether its role was told from its cells, and not by the user or a dialect. */
  isGuessed: boolean;
}

/** Tells what each column of a table is for. */
export class Roles {
  readonly columns: Column[];

  constructor(
    header: readonly string[],
    surveys: readonly ColumnSurvey[],
    times: TimeColumns,
    private readonly rows: readonly SampleRow[],
    options: ImportOptions,
  ) {
    const dialect = DIALECTS.map(({ columns }) => columns?.(header)).find(Boolean);
    this.columns = distinctNames(header).map((name, i): Column => {
      const survey = surveys[i];
      const fixed = { name, survey, isGuessed: false };
      if (i === times.timeColumn || i === times.clockColumn) return { ...fixed, role: 'time' };
      const [role, told] = [givenRole(options, name), dialect?.(name)];
      if (role && role !== 'time') return { ...fixed, ...(role === told?.role && told), role };
      if (role || times.displaced?.includes(i)) {
        return { ...fixed, role: 'ignore', note: 'a second time' };
      }
      return told ? { ...fixed, ...told } : { name, survey, isGuessed: true, ...guess(survey) };
    });
    this.findNumberedThings();
  }

  /** The columns that say which series a row belongs to. */
  get keys(): number[] {
    return this.where(({ role }) => role === 'label' || role === 'name');
  }

  /** Whether rows further down could still show that a column is a label. */
  get isOpen(): boolean {
    return this.candidates((name) => isOutcome(name) || PART.test(name)).length > 0;
  }

  clashes(): Clashes {
    return new Clashes(this.rows, this.keys, this.metrics);
  }

  /** The columns that would keep rows from overwriting one another, if they were labels. */
  apart(clashes: Clashes): string[] {
    const suspects = this.where(
      ({ role, survey }, i) =>
        (role === 'ignore' && survey.isSeen) ||
        (role === 'metric' && (survey.isWhole || survey.isGlued || repeats(this.rows, i))),
    );
    return clashes.apart(suspects).map((column) => this.columns[column].name);
  }

  private get metrics(): number[] {
    return this.where(({ role, survey }) => role === 'metric' && survey.isSeen);
  }

  private where(test: (column: Column, i: number) => boolean): number[] {
    return this.columns.flatMap((column, i) => (test(column, i) ? i : []));
  }

  private candidates(test: (name: string) => boolean): number[] {
    return this.where(
      ({ name, role, survey, isGuessed }) =>
        isGuessed && role === 'metric' && survey.isWhole && test(name),
    );
  }

  private findNumberedThings(): void {
    let spare = this.metrics.length - 1;
    const makeLabel = (column: number, note: string) => {
      if (spare-- > 0) Object.assign(this.columns[column], { role: 'label', note });
    };
    for (const column of this.candidates((name) => THING.test(name))) {
      if (repeats(this.rows, column)) makeLabel(column, 'numbers that name things');
    }
    const outcomes = this.candidates(isOutcome);
    const clashes = outcomes.length > 0 ? this.clashes() : undefined;
    for (const column of outcomes) {
      if (clashes?.gainOf(column)) makeLabel(column, 'tells rows apart');
    }
    // Windows of `1h` and `24h`, or bands of `5GHz`, look like amounts too.
    const others = [
      ...this.candidates((name) => PART.test(name) || THING.test(name)),
      ...this.where(
        ({ role, survey, isGuessed }) => isGuessed && role === 'metric' && survey.isGlued,
      ),
    ];
    for (let left = MOST_LABELS; left > 0 && others.length > 0; left--) {
      const best = this.clashes().best(others.filter((column) => this.isSteady(column)));
      if (best === undefined) return;
      makeLabel(best, 'tells rows apart');
    }
  }

  private isSteady(column: number): boolean {
    return this.columns[column].survey.isWhole || repeats(this.rows, column);
  }
}

function guess(survey: ColumnSurvey): Told {
  if (survey.isText) return { role: 'label' };
  return survey.mixesQuantities ? { role: 'ignore', note: 'mixes units' } : { role: 'metric' };
}
