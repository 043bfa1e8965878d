import { membersOf } from '../labels/grouping';
import { ABSENT, FLOAT, Row } from '../runtime/row';
import { RowStore } from '../runtime/row-store';
import type { Scope } from '../runtime/scope';
import { forEachGroup, type Vector } from '../runtime/vector';

/** At which steps each match group has a series. */
export class Presence {
  private readonly rows: RowStore;
  private readonly rowOfGroup: Int32Array;
  private readonly mask: Row;

  private constructor({ meter, grid }: Scope, groups: number) {
    this.rows = new RowStore(meter);
    this.rowOfGroup = new Int32Array(groups).fill(-1);
    this.mask = new Row(grid.count);
  }

  /** Reads a whole vector, whose series belong to the groups `ids`. */
  static async of(scope: Scope, input: Vector, ids: Uint32Array, groups: number) {
    const presence = new Presence(scope, groups);
    const { rows, rowOfGroup, mask } = presence;
    await forEachGroup(scope, input, membersOf(ids, groups), {
      add({ kinds, from, to }) {
        mask.cover(from, to);
        for (let step = from; step < to; step++)
          if (kinds[step] !== ABSENT) mask.kinds[step] = FLOAT;
      },
      close(group) {
        rowOfGroup[group] = rows.count;
        rows.add(mask, group);
        mask.open(0, 0);
      },
    });
    return presence;
  }

  /** Keeps only the steps of a row at which the group is present, or only those where it is not. */
  filter(row: Row, group: number, present: boolean): void {
    const { mask } = this;
    if (this.rowOfGroup[group] < 0) {
      if (present) row.open(0, 0);
      return;
    }
    this.rows.load(this.rowOfGroup[group], mask);
    for (let step = row.from; step < row.to; step++) {
      if (mask.has(step) !== present) row.kinds[step] = ABSENT;
    }
  }

  release(): void {
    this.rows.release();
  }
}
