import type { ImportOptions } from '../../model/import-report';
import {
  Clashes,
  FEW_VALUES,
  keyOf,
  MOST_LABELS,
  repeats,
  valuesIn,
  type SampleRow,
} from './clashes';
import type { ColumnSurvey } from './column-survey';
import { DIALECTS, type Told } from './dialects';
import { distinctNames, givenRole, type TimeColumns } from './layout';
import { readCellNumber } from './numbers';
import { shorthandIn } from './shorthands';

/** Headers that name a thing, not an amount. */
const THING = /^(?:index|id|pid|port|.*_id)$/i;
/** These may name either, so they count only where rows need them. */
const OUTCOME = /\b(?:status|code)$/;
const PART = /^(?:cpu|core|gpu)$/i;
const isOutcome = (name: string): boolean => OUTCOME.test(inWords(name)) || name.endsWith('Code');
/** `deviceId` and `Device ID`, which count only where they name several things. */
const isOtherId = (name: string): boolean => inWords(name).endsWith(' id');

const inWords = (name: string): string =>
  name
    .replace(/(?<=[a-z])(?=[A-Z])|[\W_]+/g, ' ')
    .trim()
    .toLowerCase();
/** Headers under which `1h` or `5GHz` is one of a few kinds, and not a reading. */
const KIND =
  /\b(?:model|param(?:eter)?s|variant|version|window|period|range|timeframe|horizon|bucket|resolution|granularity|band|tier|class|type|name|group|rack|room|seat)(?: ?size)?$/;
/** As the sizes of models and the lengths of windows are written. */
const SHORT_NAME = /^(?!0\D$)[\d.]+[BbMmhdw]$/;
const FEW_SETTINGS = 8;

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
    this.findShorthands();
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

  private findShorthands(): void {
    const { rows } = this;
    const found = this.columns.flatMap(({ name, isGuessed }, i) => {
      const texts = () => [...valuesIn(rows, i)].filter((cell) => !readCellNumber(cell));
      const told = isGuessed && shorthandIn(inWords(name), texts);
      return told ? { i, told } : [];
    });
    if (found.length === 0) return;
    const keys = this.keys.filter((key) => !found.some(({ i }) => i === key));
    const clashes = new Clashes(rows, keys, this.metrics);
    for (const { i, told } of found) {
      // Runs with `8G` and with `16G` of memory are told apart by it.
      const { size } = valuesIn(rows, i);
      const isSetting = size === 1 || (size <= FEW_SETTINGS && size <= rows.length / 2);
      const isLabel = this.columns[i].role === 'label' && (isSetting || clashes.gainOf(i) > 0);
      if (!isLabel) Object.assign(this.columns[i], told, { isGuessed: false });
    }
  }

  private findNumberedThings(): void {
    let spare = this.metrics.length - 1;
    const makeLabel = (column: number, note: string) => {
      if (spare-- > 0) Object.assign(this.columns[column], { role: 'label', note });
    };
    for (const column of this.candidates((name) => THING.test(name) || isOtherId(name))) {
      const isThing = THING.test(this.columns[column].name) || valuesIn(this.rows, column).size > 1;
      if (isThing && repeats(this.rows, column)) makeLabel(column, 'numbers that name things');
    }
    const glued = () =>
      this.where(({ role, survey, isGuessed }) => isGuessed && role === 'metric' && survey.isGlued);
    for (const column of glued()) {
      if (this.namesKinds(column)) makeLabel(column, 'names that look like amounts');
    }
    const outcomes = this.candidates(isOutcome);
    const clashes = outcomes.length > 0 ? this.clashes() : undefined;
    for (const column of outcomes) {
      if (clashes?.gainOf(column)) makeLabel(column, 'tells rows apart');
    }
    const others = [...this.candidates((name) => PART.test(name) || THING.test(name)), ...glued()];
    for (let left = MOST_LABELS; left > 0 && others.length > 0; left--) {
      const best = this.clashes().best(others.filter((column) => this.isSteady(column)));
      if (best === undefined) return;
      makeLabel(best, 'tells rows apart');
    }
  }

  /** Whether cells such as `7B` or `1h` are names, even where no rows need them to be apart. */
  private namesKinds(column: number): boolean {
    const { rows, keys } = this;
    const values = [...valuesIn(rows, column)];
    if (values.length > FEW_VALUES) return false;
    const name = inWords(this.columns[column].name);
    const countOf = (labels: readonly number[]) =>
      new Set(rows.map(({ cells }) => keyOf({ time: '', cells }, labels))).size;
    const neverChanges = countOf([...keys, column]) === countOf(keys);
    const areShort = values.every((value) => SHORT_NAME.test(value));
    if (KIND.test(name)) return areShort || neverChanges || values.length <= rows.length / 2;
    const isOfItsSeries = values.length > 1 && repeats(rows, column);
    return areShort && neverChanges && (name === 'size' || isOfItsSeries);
  }

  private isSteady(column: number): boolean {
    return this.columns[column].survey.isWhole || repeats(this.rows, column);
  }
}

function guess(survey: ColumnSurvey): Told {
  if (survey.isText) return { role: 'label' };
  return survey.mixesQuantities ? { role: 'ignore', note: 'mixes units' } : { role: 'metric' };
}
