import { concatField, type FieldStretch } from '../batch/concat';
import { sequence } from '../batch/order';
import type { StoredBatch } from '../batch/values';
import { ByteReader } from '../codec/bytes';
import { readField, readRuns, readTimes } from './chunks';
import type { OpenPart, RowPart } from './part';

/** Decodes whole fragments, which ascend, back into rows. Bypasses the cache of columns. */
export async function readBatch(
  part: OpenPart,
  fragments: readonly number[],
): Promise<StoredBatch> {
  const { database, measurement, tags, fields } = part.descriptor;
  const fieldChunks = fields.map((_, field) => part.fieldChunks(field, fragments));
  const bytes = await part.load([
    ...fragments.flatMap((fragment) => [part.runsChunk(fragment), part.timesChunk(fragment)]),
    ...fieldChunks.flat().map(({ chunk }) => chunk),
  ]);
  const decoded = fragments.map((fragment) => ({
    fragment,
    runs: readRuns(bytes(part.runsChunk(fragment)), tags.length),
    ...readTimes(new ByteReader(bytes(part.timesChunk(fragment)))),
  }));

  const rows = decoded.reduce((sum, { times }) => sum + times.length, 0);
  const tagSetCount = decoded.reduce((sum, { runs }) => sum + runs.starts.length - 1, 0);
  const batch: StoredBatch = {
    database,
    measurement,
    tagSetCount,
    tags: tags.map((name, tag) => ({
      name,
      values: part.header.dictionaries[tag],
      codes: new Uint32Array(tagSetCount),
    })),
    tagSets: new Uint32Array(rows),
    times: new Float64Array(rows),
    nanos: decoded.some(({ nanos }) => nanos) ? new Uint32Array(rows) : undefined,
    fields: [],
  };
  const firstRows = new Map<number, number>();
  let row = 0;
  let tagSet = 0;
  for (const { fragment, runs, times, nanos } of decoded) {
    firstRows.set(fragment, row);
    batch.times.set(times, row);
    if (nanos) batch.nanos?.set(nanos, row);
    batch.tags.forEach(({ codes }, tag) => codes.set(runs.codes[tag], tagSet));
    for (let run = 1; run < runs.starts.length; run++) {
      batch.tagSets.fill(tagSet++, row + runs.starts[run - 1], row + runs.starts[run]);
    }
    row += times.length;
  }
  fields.forEach((name, field) => {
    const stretches = fieldChunks[field].map(({ fragment, chunk }): FieldStretch => ({
      field: { ...name, ...readField(new ByteReader(bytes(chunk))) },
      firstRow: firstRows.get(fragment) ?? 0,
    }));
    if (stretches.length > 0) batch.fields.push(concatField(stretches, rows));
  });
  return batch;
}

export async function readWholePart(part: RowPart): Promise<StoredBatch> {
  return readBatch(await part.open(), [...sequence(part.descriptor.fragments)]);
}
