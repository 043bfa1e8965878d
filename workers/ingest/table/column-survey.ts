import type { DecimalMark } from '../../model/import-report';
import { isMissing, readCellNumber } from './numbers';

export type ColumnKind = 'number' | 'label' | 'mixed-units';

/** Digits that are a name, not an amount: a code such as 007, or an IP address. */
const CODE = /^0\d+$|^\d{1,3}(?:\.\d{1,3}){3}$/;

/** What the cells of one column say about it. */
export class ColumnSurvey {
  /** The first number that the two decimal marks read differently. */
  doubt: { cell: string; line: number } | undefined;
  private numbers = 0;
  private texts = 0;
  /** Numbers that only a point can read, less those that only a comma can. */
  private lean = 0;
  private readonly units = new Set<string>();

  add(cell: string, line: number): void {
    if (isMissing(cell)) return;
    const number = CODE.test(cell) ? undefined : readCellNumber(cell);
    if (!number) {
      this.texts++;
      return;
    }
    this.numbers++;
    const { point, comma, unit } = number;
    if (point === undefined) this.lean--;
    else if (comma === undefined) this.lean++;
    else if (!Object.is(point, comma)) this.doubt ??= { cell, line };
    // Zero is the same in every unit, and is often written without one.
    if (this.units.size < 2 && (point ?? comma) !== 0) this.units.add(unit);
  }

  get isSeen(): boolean {
    return this.numbers + this.texts > 0;
  }

  get kind(): ColumnKind {
    if (this.texts > this.numbers) return 'label';
    return this.units.size > 1 ? 'mixed-units' : 'number';
  }

  get mark(): DecimalMark | undefined {
    if (this.lean === 0) return undefined;
    return this.lean > 0 ? 'point' : 'comma';
  }
}
