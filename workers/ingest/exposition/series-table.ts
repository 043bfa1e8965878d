import { VALUE_FIELD } from '../../model/rows';
import { ABSENT, ByteTable } from '../batch/byte-table';
import type { FieldBuilder } from '../batch/field-builder';
import type { MeasurementBuilder } from '../batch/measurement-builder';
import type { Pending } from '../batch/pending';
import type { Reading } from '../format';
import {
  BACKSLASH,
  CLOSE_BRACE,
  isLineEnd,
  OPEN_BRACE,
  QUOTE,
  skipBlanks,
  SPACE,
} from '../text/ascii';
import { decodeText } from '../text/decode';
import type { TextWindow } from '../text/window';
import { readSeriesText } from './series-text';

/** Where the samples of one series go. */
interface Place {
  measurement: MeasurementBuilder;
  tagSet: number;
  field: FieldBuilder;
}

const PLACE_BYTES = 48;

/** From the bytes of a series, as written, to its place. Only a new series becomes a string. */
export class SeriesTable {
  private readonly table: ByteTable;
  private readonly places: Place[] = [];

  constructor(private readonly pending: Pending) {
    this.table = new ByteTable(1, pending.memory);
  }

  discard(): void {
    this.table.discard();
  }

  /** The place must then get a row. Throws a `LineFault`, counted from `start`. */
  place(window: TextWindow, start: number, end: number, reading: Reading, onRecoded: () => void) {
    const { table, places } = this;
    const known = table.find(0, window.view, start, end);
    if (known !== ABSENT) return places[table.data[known]];
    const labels = readSeriesText(decodeText(window.bytes.subarray(start, end), onRecoded));
    const { measurement, tags } = reading.batcher.placeSeries(reading.database, labels);
    const tagSet = measurement.tagSet(tags);
    const entry = table.add(0, window.view, start, end);
    table.data[entry] = places.length;
    places.push({ measurement, tagSet, field: measurement.field(VALUE_FIELD) });
    this.pending.memory.bytes += PLACE_BYTES;
    return places[places.length - 1];
  }
}

/** Finds the end of a line's metric name and labels, or of the line where they are never closed. */
export function findSeriesEnd(bytes: Uint8Array, start: number): number {
  let at = start;
  while (bytes[at] > SPACE && bytes[at] !== OPEN_BRACE) at++;
  const brace = skipBlanks(bytes, at);
  if (bytes[brace] !== OPEN_BRACE) return at;
  let isQuoted = false;
  for (at = brace; !isLineEnd(bytes[at]); at++) {
    const byte = bytes[at];
    if (byte === QUOTE) isQuoted = !isQuoted;
    else if (byte === BACKSLASH && !isLineEnd(bytes[at + 1])) at++;
    else if (byte === CLOSE_BRACE && !isQuoted) return at + 1;
  }
  return at;
}
