import { formatLabels, METRIC_NAME, type Labels } from '../../model/labels';
import { Runner, withLabels, type Point } from './runner';
import type { Track } from './track';

interface Target {
  track: Track;
  /** The last evaluation whose answer led here. */
  claimed: number;
}

/** A recording rule. */
export class Recorder extends Runner<Target> {
  private readonly targets = new Map<Track, Target>();

  protected targetOf(labels: Labels): Target {
    const { name, labels: own } = this.definition;
    const track = this.trackOf(withLabels(labels, [[METRIC_NAME, name], ...own]));
    const target = this.targets.get(track) ?? { track, claimed: NaN };
    this.targets.set(track, target);
    return target;
  }

  protected evaluate(time: number, points: readonly Point<Target>[]): Track[] | string {
    for (const { target } of points) {
      if (target.claimed === time) {
        return `several series become ${formatLabels(target.track.labels)}. Keep a label that tells them apart`;
      }
      target.claimed = time;
    }
    const { limit } = this.definition;
    if (limit > 0 && points.length > limit) {
      return `${points.length} series exceed the group's limit of ${limit}`;
    }
    for (const { target, value, histogram } of points) target.track.add(time, value, histogram);
    return points.map(({ target }) => target.track);
  }
}
