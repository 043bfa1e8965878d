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
  const holdings = parts.map((part) => part.holding(name));
  const totals = { fragments: 0, rows: 0, bytes: 0 };
  const span = { start: Infinity, end: -Infinity };
  for (const holding of holdings) {
    holding.tags.forEach((tag) => tags.add(tag));
    holding.fields.forEach((field) => addField(field.name, field.type));
    for (const key of ['fragments', 'rows', 'bytes'] as const) totals[key] += holding[key];
    span.start = Math.min(span.start, holding.start);
    span.end = Math.max(span.end, holding.end);
  }
  const declaredKeys = new Set(schema ? [...schema.primaryKey, ...schema.sortKey] : []);
  return {
    name,
    tags: [...tags].sort(compareText),
    fields: [...fields.values()].sort((a, b) => compareText(a.name, b.name)),
    keys: holdings.at(-1)?.keys ?? [...declaredKeys],
    schema,
    parts: parts.length,
    ...totals,
    span: parts.length > 0 ? span : undefined,
  };
}
