import type { ImportSummary, MeasurementSummary } from '../model/catalog';
import { compareText } from '../model/labels';
import { widerType, type FieldType } from '../model/rows';
import type { MeasurementSchema } from '../model/schema';
import type { DataSpan } from '../model/source';
import { spanOf } from './eras';
import type { ImportRecord } from './manifest';
import type { Part } from './part/part';

export function sizeOf(parts: readonly Part[]): { rows: number; bytes: number; span?: DataSpan } {
  return {
    rows: parts.reduce((sum, { descriptor }) => sum + descriptor.rows, 0),
    bytes: parts.reduce((sum, { descriptor }) => sum + descriptor.length, 0),
    span: spanOf(parts.flatMap(({ descriptor }) => descriptor.eras)),
  };
}

export function summarizeImport(record: ImportRecord, parts: readonly Part[]): ImportSummary {
  const { id, kind, name, created, segments } = record;
  const databases = [...new Set(segments.flatMap((segment) => segment.databases))];
  return { id, kind, name, created, databases, ...sizeOf(parts) };
}

export function summarizeMeasurement(
  name: string,
  parts: readonly Part[],
  schema: MeasurementSchema | undefined,
): MeasurementSummary {
  const tags = new Set<string>();
  const fields = new Map<string, { name: string; type: FieldType }>();
  const addField = (field: string, type: FieldType) => {
    const key = `${type === 'string'} ${field}`;
    fields.set(key, { name: field, type: widerType(fields.get(key)?.type ?? type, type) });
  };
  for (const column of schema?.columns ?? []) {
    if (column.type === 'tag') tags.add(column.name);
    else if (column.name !== 'time') addField(column.name, column.type);
  }
  for (const { descriptor } of parts) {
    descriptor.tags.forEach((tag) => tags.add(tag));
    descriptor.fields.forEach((field) => addField(field.name, field.type));
  }
  const declaredKeys = new Set(schema ? [...schema.primaryKey, ...schema.sortKey] : []);
  return {
    name,
    tags: [...tags].sort(compareText),
    fields: [...fields.values()].sort((a, b) => compareText(a.name, b.name)),
    keys: parts.at(-1)?.descriptor.keys.map((key) => key.name) ?? [...declaredKeys],
    schema,
    parts: parts.length,
    fragments: parts.reduce((sum, { descriptor }) => sum + descriptor.fragments, 0),
    ...sizeOf(parts),
  };
}
