import type { MeasurementSummary } from '../../../workers/model/catalog';

interface ColumnNote {
  name: string;
  /** Its type, and whatever else was declared of it. */
  note: string;
}

/** A measurement's tags and then its fields, those that are only declared included. */
export function describeColumns({ tags, fields, schema }: MeasurementSummary): ColumnNote[] {
  const stored = [...tags.map((name) => ({ name, type: 'tag' })), ...fields];
  return stored.map(({ name, type }) => {
    const declared = schema?.columns.find((column) => column.name === name)?.default;
    const fallback = type === 'boolean' && declared !== undefined ? declared === 1 : declared;
    const notes = [
      type,
      fallback !== undefined && `default ${JSON.stringify(fallback)}`,
      schema?.textIndex.includes(name) && 'text index',
    ];
    return { name, note: notes.filter(Boolean).join(', ') };
  });
}

/** A filter that fits the measurement, to show the syntax. */
export function exampleFilter({ tags, fields }: MeasurementSummary): string {
  const number = fields.find(({ type }) => type !== 'string' && type !== 'boolean');
  const quote = (name: string) => (/^[a-z_]\w*$/i.test(name) ? name : JSON.stringify(name));
  const tests = [tags[0] && `${quote(tags[0])} = 'value'`, number && `${quote(number.name)} > 0`];
  return tests.filter(Boolean).join(' AND ') || 'time > now() - 1h';
}
