import { plural } from '../../model/counts';
import type { TimeRange } from '../../model/time';
import { between, type Findings, type Tally } from './findings';
import type { Segment } from './log';
import type { Gap } from './log-pages';
import { RECORD, recordName } from './log-records';

interface Loss extends Partial<TimeRange> {
  segment: Segment;
  cause: Gap | 'missing';
}

const nameOf = ({ file }: Segment) => /(?:wal|wbl)\/(?:[^/]+\/)?\d+$/.exec(file.name)?.[0];

/** Follows a replay, and dates each loss by the samples on either side of it. */
export class LogLosses {
  private readonly losses: Loss[] = [];
  private readonly skipped = new Map<number, number>();
  private segment: Segment | undefined;
  /** The loss that no samples have followed yet. */
  private open: Loss | undefined;
  private lastTime: number | undefined;

  enter(segment: Segment): void {
    if (segment.isOutOfOrder) [this.open, this.lastTime] = [undefined, undefined];
    this.segment = segment;
    if (segment.followsGap) this.lose('missing');
  }

  lose(cause: Loss['cause']): void {
    const { segment, open } = this;
    if (!segment || open?.segment === segment) return;
    this.losses.push((this.open = { segment, cause, start: this.lastTime }));
  }

  /** Takes the times of a sound record. Those of out-of-order samples say nothing of their neighbours'. */
  see({ start, end }: TimeRange): void {
    if (start > end) return;
    if (!this.segment?.isOutOfOrder) {
      if (this.open) this.open.end = Math.max(end, this.open.start ?? end);
      this.lastTime = start;
    }
    this.open = undefined;
  }

  skip(type: number): void {
    this.skipped.set(type, (this.skipped.get(type) ?? 0) + 1);
  }

  report(orphans: Tally, { warnings, notes }: Findings): void {
    for (const loss of this.losses) {
      const { segment, cause } = loss;
      const samples = `${segment.isOutOfOrder ? 'out-of-order ' : ''}samples${between(loss)}`;
      if (cause === 'missing') {
        warnings.push(
          `A segment of the log is missing before ${nameOf(segment)}: ${samples} are lost.`,
        );
      } else if (cause === 'cut off' && segment.isNewest && !segment.file.isCutShort) {
        const usual = 'as is usual in a copy of a running server';
        notes.push(
          `${nameOf(segment)} ends within a record, ${usual}: the last ${samples} are missing.`,
        );
      } else warnings.push(`The log is ${cause} in ${nameOf(segment)}: some ${samples} are lost.`);
    }
    if (orphans.count > 0) {
      const samples = `${plural(orphans.count, 'sample')}${between(orphans)}`;
      warnings.push(`Lost ${samples}, because the log does not say which series they belong to.`);
    }
    for (const [type, count] of this.skipped) {
      const records = `Left out ${plural(count, 'record')} of the log`;
      if (type === RECORD.exemplars) notes.push(`${records} with exemplars.`);
      else warnings.push(`${records}, because ${recordName(type)} is not read.`);
    }
  }
}
