import { membersOf, type Members } from '../labels/grouping';
import { ABSENT, fullRow, Row } from '../runtime/row';
import { RowStore } from '../runtime/row-store';
import type { Scope } from '../runtime/scope';
import { forEachRow, type Vector } from '../runtime/vector';
import type { Combine } from './combine';
import { Presence } from './presence';

/** The match group of each series on the "many" side (`first`) and the "one" side (`second`). */
interface MatchGroups {
  count: number;
  first: Uint32Array;
  second: Uint32Array;
}

/**
 * The result of each pair of matching series. A fill value stands in for a missing series, which is
 * then numbered by its partner, counting on from the last real series of its own side.
 */
export class Pairs {
  /** The source of each row is its series on the "many" side. */
  readonly rows: RowStore;
  readonly partners: number[] = [];
  readonly groupOfRow: number[] = [];
  /** The series of the "one" side in each group. */
  readonly candidates: Members;
  private readonly result: Row;

  /** `combine` takes the "many" side first. */
  constructor(
    private readonly scope: Scope,
    private readonly groups: MatchGroups,
    private readonly combine: Combine,
  ) {
    this.rows = new RowStore(scope.meter);
    this.candidates = membersOf(groups.second, groups.count);
    this.result = new Row(scope.grid.count);
  }

  /** Pairs each series of `many` with its partners, and with `fill` where it has none. */
  async addMany(many: Vector, one: RowStore, fill: number | undefined): Promise<void> {
    const { meter, grid } = this.scope;
    const { starts, members } = this.candidates;
    const standIn = fill === undefined ? undefined : this.standIn(fill);
    const [row, partner] = [new Row(grid.count), new Row(grid.count)];
    for (let series = 0; series < many.labels.count; series++) {
      while (!many.read(series, row)) await meter.pause();
      const group = this.groups.first[series];
      for (let place = starts[group]; place < starts[group + 1]; place++) {
        one.load(members[place], partner);
        this.add(row, partner, series, members[place], group);
        if (standIn) clearWhere(row, partner);
        if (meter.spend(partner.work + this.result.work)) await meter.pause();
      }
      if (standIn) this.add(row, standIn, series, one.count + series, group);
      if (meter.spend(row.work)) await meter.pause();
    }
  }

  /** Pairs each series of `one` with `fill`, at the steps where nothing in `many` matches it. */
  async addUnmatched(many: Vector, one: Vector, fill: number): Promise<void> {
    const { first, second, count } = this.groups;
    const standIn = this.standIn(fill);
    const presence = await Presence.of(this.scope, many, first, count);
    await forEachRow(this.scope, one, (row, series) => {
      presence.filter(row, second[series], false);
      this.add(standIn, row, first.length + series, series, second[series]);
    });
    presence.release();
  }

  private add(many: Row, one: Row, series: number, partner: number, group: number): void {
    this.combine(many, one, this.result);
    if (!this.rows.add(this.result, series)) return;
    this.partners.push(partner);
    this.groupOfRow.push(group);
  }

  private standIn(value: number): Row {
    return fullRow(new Float64Array(this.scope.grid.count).fill(value));
  }
}

function clearWhere(row: Row, { kinds, from, to }: Row): void {
  for (let step = from; step < to; step++) if (kinds[step] !== ABSENT) row.kinds[step] = ABSENT;
}
