import type { DecimalMark } from '../../model/import-report';
import { isMissing, readCellNumber, readPair, type CellNumber } from './numbers';
import { unitOf, type Unit } from './units';

/** Digits that are a name, not an amount: a code such as 007, or an IP address. */
const CODE = /^0\d+$|^\d{1,3}(?:\.\d{1,3}){3}$/;
const WHOLE = /^-?\d+(?:[.,]0{1,2})?$/;
/** More than any one quantity has. */
const MOST_UNITS = 32;

/** What the cells of one column say about it. */
export class ColumnSurvey {
  /** The first number that the two decimal marks read differently. */
  doubt: { cell: string; line: number } | undefined;
  /** As written. Zero is the same in every unit, and is often written without one, so it adds none. */
  readonly units = new Set<string>();
  private numbers = 0;
  private texts = 0;
  private wholes = 0;
  private glued = 0;
  private pairs = 0;
  /** Numbers that only a point can read, less those that only a comma can. */
  private lean = 0;

  add(cell: string, line: number): void {
    if (isMissing(cell)) return;
    const number = CODE.test(cell) ? undefined : readCellNumber(cell);
    const amounts = number ? [number] : readPair(cell);
    if (!amounts) return void this.texts++;
    this.numbers++;
    if (!number) this.pairs++;
    else if (number.isGlued) this.glued++;
    else if (WHOLE.test(cell)) this.wholes++;
    for (const amount of amounts) this.addAmount(amount, cell, line);
  }

  private addAmount({ point, comma, unit }: CellNumber, cell: string, line: number): void {
    if (point === undefined) this.lean--;
    else if (comma === undefined) this.lean++;
    else if (!Object.is(point, comma)) this.doubt ??= { cell, line };
    if (this.units.size < MOST_UNITS && (point ?? comma) !== 0) this.units.add(unit);
  }

  get isSeen(): boolean {
    return this.numbers + this.texts > 0;
  }

  /** Among names such as `1A` and `2A`, `1B` is no byte. */
  get isText(): boolean {
    return this.texts > (this.isGlued ? this.numbers / 2 : this.numbers);
  }

  get isWhole(): boolean {
    return this.numbers > 0 && this.wholes === this.numbers;
  }

  /** Whether it holds amounts such as `512MiB`. */
  get isGlued(): boolean {
    return this.glued > this.numbers / 2;
  }

  /** Whether it holds amounts such as `1kB / 0B`. */
  get isPaired(): boolean {
    return this.pairs > this.numbers / 2;
  }

  get scales(): Unit[] {
    return [...this.units].map(unitOf);
  }

  /** Whether no scaling would make its numbers comparable. */
  get mixesQuantities(): boolean {
    return !this.isPaired && new Set(this.scales.map(({ quantity }) => quantity)).size > 1;
  }

  get mark(): DecimalMark | undefined {
    if (this.lean === 0) return undefined;
    return this.lean > 0 ? 'point' : 'comma';
  }
}
