import type { DecimalMark } from '../../model/import-report';
import type { FileLog } from '../file-log';
import type { ColumnSurvey } from './column-survey';
import type { Told } from './dialects';
import { isMissing, isRounded, readMarkedNumber, readPair, type CellNumber } from './numbers';
import { isKnownUnit, scale, unitInName, unitOf, type Unit } from './units';

/** There, `K` is kelvin. */
const TEMPERATURE = /temp|kelvin/i;

interface Surveyed {
  name: string;
  survey: ColumnSurvey;
}

/** Decides, for all the columns of numbers in a file, which are brought to their base unit. */
export class Scales {
  /** The factors that each quantity is written in. */
  private readonly factors = new Map<string, Set<number>>();

  constructor(columns: readonly Surveyed[]) {
    for (const { name, survey } of columns) {
      if (isPlain(survey) || standsAlone(name, survey)) continue;
      for (const { quantity, factor } of survey.scales) {
        const factors = this.factors.get(quantity) ?? new Set();
        this.factors.set(quantity, factors.add(factor));
        if (survey.isGlued || survey.isPaired || (quantity === '' && factor > 1e3)) factors.add(1);
      }
    }
  }

  /** The factor of the unit that a column is stored in. Undefined where it stays as written. */
  targetOf({ name, survey }: Surveyed): number | undefined {
    if (standsAlone(name, survey)) return undefined;
    const named = unitInName(name, survey.units);
    const { scales } = survey;
    const isScaled =
      survey.isGlued ||
      survey.isPaired ||
      // A plain count may turn into `1.2 K` after the rows that were surveyed.
      (survey.isSeen && isPlain(survey) && survey.units.size > 0) ||
      scales.some(({ factor }) => factor !== scales[0].factor) ||
      scales.some(({ quantity }) => (this.factors.get(quantity)?.size ?? 0) > 1);
    return isScaled ? (named?.factor ?? 1) : undefined;
  }

  /** Whether a second scale further down would change how the column is read. */
  isOpen(column: Surveyed): boolean {
    const { name, survey } = column;
    const canScale = [...survey.units].some(
      (unit) => isKnownUnit(unit) || unitOf(unit).factor !== 1,
    );
    return canScale && !unitInName(name, survey.units) && this.targetOf(column) === undefined;
  }
}

const isPlain = ({ units }: ColumnSurvey): boolean => [...units].every((unit) => unit === '');

/** Kelvins, and counts of days, are no scale of what the other columns hold. */
function standsAlone(name: string, { units, scales }: ColumnSurvey): boolean {
  if (units.size === 1 && units.has('K')) return TEMPERATURE.test(name);
  const [{ quantity, factor } = unitOf('')] = scales;
  return quantity === 's' && factor > 3600 && scales.every((other) => other.factor === factor);
}

/** How the cells of a column of numbers are spelled. */
export interface Spelling {
  mark: DecimalMark;
  /** See `Scales.targetOf`. */
  target?: number;
  /** Whether it is to be read though its units differ. */
  mixesQuantities?: boolean;
  /** What words stand for. */
  words?: Told['words'];
}

/** Reads the cells of one column, or one half of each pair in it, and counts what it changes. */
export class AmountReader {
  /** The first in the column. Another may come after the rows that were surveyed. */
  private unit: Unit | undefined;
  private unitText = '';

  constructor(
    private readonly spelling: Spelling,
    private readonly log: FileLog,
    private readonly half?: 0 | 1,
  ) {}

  read(cell: string, line: number): number | undefined {
    const { mark, words, mixesQuantities } = this.spelling;
    const pair = this.half === undefined ? undefined : readPair(cell);
    if (!pair && this.half === 1) return undefined;
    let number = pair?.[this.half ?? 0] ?? readMarkedNumber(cell, mark);
    // Where words are expected, `2 updates` is some of them.
    if (words && mixesQuantities && number?.unit) number = undefined;
    const value = number?.[mark] ?? words?.get(cell.toLowerCase());
    if (value === undefined) {
      this.log.notice(isMissing(cell) ? 'empty-value' : 'unreadable-value', line);
    } else if (isRounded(cell, value)) this.log.notice('rounded', line);
    return number && value !== undefined ? this.inUnit(value, number, line) : value;
  }

  private inUnit(value: number, { unit: text }: CellNumber, line: number): number | undefined {
    const { target, mixesQuantities } = this.spelling;
    // Fast path: a bare number among bare numbers.
    if (text === '' && this.unitText === '' && this.unit) return value;
    let factor = 1;
    if (value !== 0 && !mixesQuantities) {
      if (!this.unit) [this.unit, this.unitText] = [unitOf(text), text];
      const first = this.unit;
      const unit = text === this.unitText ? first : unitOf(text);
      factor = unit.factor / (target ?? first.factor);
      if (unit.quantity !== first.quantity || (target === undefined && factor !== 1)) {
        this.log.notice('mixed-units', line);
        return undefined;
      }
    }
    if (text === '') return value;
    const isScaled = target !== undefined && (factor !== 1 || (target === 1 && isKnownUnit(text)));
    this.log.notice(isScaled ? 'scaled' : 'unit', line);
    return factor === 1 ? value : scale(value, factor);
  }
}
