import { widerType, type FieldName, type FieldType } from '../../model/rows';
import type { Pacer } from '../../model/task';
import { takeCodes } from '../batch/order';
import { groupsOf, rankByKeys } from '../batch/radix';
import { copyValues, isSameValue, takeValues } from '../batch/values';
import type { Replaced, StoredValues } from '../batch/values';
import { countOf, type LabelSets } from '../labels/label-sets';
import { SetsBuilder } from '../labels/sets-builder';
import { Timelines, type Overlap } from './timelines';
import { hasExtras, isConstant, Slab, type SeriesValues } from './values';

export interface SeriesField {
  measurement: string;
  name: string;
  type: FieldType;
  /** The set of labels that PromQL adds to the tags. */
  labels: number;
}

/** Series i is the values of the field `fieldOf[i]` in the rows that have the tags `tagsOf[i]`. */
export interface BuiltSeries {
  /** The series' tags, and the fields' labels. */
  sets: LabelSets;
  fields: readonly SeriesField[];
  timelines: Timelines;
  fieldOf: Uint32Array;
  tagsOf: Uint32Array;
  timelineOf: Uint32Array;
  /** Joins the series' pieces and counts what that loses, so call it once for each. */
  valuesOf(series: number): SeriesValues;
}

const PIECE_BYTES = 64;
const OBJECT_BYTES = 160;
const HISTOGRAM_BYTES = 600;

/** Gathers the numbers of many measurements as series. A series may come in pieces, and the later wins. */
export class SeriesBuilder {
  readonly sets = new SetsBuilder();
  readonly timelines = new Timelines();
  readonly measurements = new Set<string>();
  private readonly fields: SeriesField[] = [];
  private readonly fieldsByKey = new Map<string, number>();
  /** For each piece: its field, its tags and its timeline. */
  private readonly pieces: [number[], number[], number[]] = [[], [], []];
  private readonly values: SeriesValues[] = [];
  private readonly slab = new Slab();
  private ownBytes = 0;

  get bytes(): number {
    return this.ownBytes + this.sets.bytes + this.timelines.bytes;
  }

  get isEmpty(): boolean {
    return this.values.length === 0;
  }

  field(measurement: string, { name, type, labels = {} }: FieldName): number {
    const set = this.sets.addLabels(labels);
    const key = `${set} ${name.length} ${name}${measurement}`;
    let field = this.fieldsByKey.get(key);
    if (field === undefined) {
      this.fieldsByKey.set(key, (field = this.fields.length));
      this.fields.push({ measurement, name, type, labels: set });
      this.measurements.add(measurement);
      this.ownBytes += OBJECT_BYTES + key.length;
    }
    this.fields[field].type = widerType(this.fields[field].type, type);
    return field;
  }

  /** Adds a piece of a series, copying its values. */
  add(field: number, tags: number, timeline: number, values: SeriesValues): void {
    this.pieces[0].push(field);
    this.pieces[1].push(tags);
    this.pieces[2].push(timeline);
    this.values.push(typeof values === 'number' ? values : this.copy(values));
    this.ownBytes += PIECE_BYTES;
  }

  /** Series come in the order in which their fields were first met. */
  async finish(losses: Replaced, pacer: Pacer): Promise<BuiltSeries> {
    const { fields, timelines, values } = this;
    const sets = this.sets.finish();
    const [ownFields, ownTags, ownTimelines] = this.pieces.map((list) => new Uint32Array(list));
    const keys = [
      { codes: ownFields, size: fields.length },
      { codes: ownTags, size: countOf(sets) },
    ];
    const { order, starts } = groupsOf(await rankByKeys(values.length, keys, pacer));
    const firsts = takeCodes(order, starts.subarray(0, -1));
    const timelineOf = takeCodes(ownTimelines, firsts);
    const overlaps = new Map<number, Overlap>();
    const lengthOf = (piece: number) => timelines.all[ownTimelines[piece]].times.length;
    const piecesOf = (series: number) => [...order.subarray(starts[series], starts[series + 1])];
    await pacer.each(firsts.length, (series) => {
      if (starts[series + 1] - starts[series] === 1) return;
      const pieces = piecesOf(series);
      const { timeline, overlap } = timelines.join(pieces.map((piece) => ownTimelines[piece]));
      timelineOf[series] = timeline;
      if (overlap) overlaps.set(series, overlap);
    });

    const valuesOf = (series: number): SeriesValues => {
      const first = values[firsts[series]];
      let last = starts[series + 1] - 1;
      while (last > starts[series] && values[order[last]] === first) last--;
      const overlap = overlaps.get(series);
      if (last === starts[series]) {
        losses.repeated += overlap?.lost.length ?? 0;
        return first;
      }
      const pieces = piecesOf(series);
      const whole = { values: new Float64Array(pieces.reduce((sum, i) => sum + lengthOf(i), 0)) };
      let at = 0;
      for (const piece of pieces) {
        const own = values[piece];
        if (typeof own === 'number') whole.values.fill(own, at, at + lengthOf(piece));
        else copyValues(whole, at, own);
        at += lengthOf(piece);
      }
      if (!overlap) return whole;
      const { order: byTime, lost, kept } = overlap;
      for (const i of lost) {
        losses[isSameValue(whole, byTime[i], byTime[i + 1]) ? 'repeated' : 'overwritten']++;
      }
      return takeValues(whole, kept);
    };
    const [fieldOf, tagsOf] = [takeCodes(ownFields, firsts), takeCodes(ownTags, firsts)];
    return { sets, fields, timelines, fieldOf, tagsOf, timelineOf, valuesOf };
  }

  private copy(source: StoredValues): SeriesValues {
    const isPlain = !hasExtras(source);
    if (isPlain && isConstant(source.values)) return source.values[0];
    const copy = { values: this.slab.take(source.values.length) };
    if (isPlain) copy.values.set(source.values);
    else copyValues(copy, 0, source);
    const each = isPlain ? 8 : source.histograms ? HISTOGRAM_BYTES : 16;
    this.ownBytes += OBJECT_BYTES + each * source.values.length;
    return copy;
  }
}
