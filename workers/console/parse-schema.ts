import { TIME_COLUMN, type FieldType } from '../model/rows';
import type { DeclaredColumn, MeasurementSchema } from '../model/schema';
import type { Scanner } from './scanner';

const TYPES: Record<string, FieldType> = {
  STRING: 'string',
  INT: 'integer',
  INT64: 'integer',
  INTEGER: 'integer',
  UINT: 'unsigned',
  UINT64: 'unsigned',
  UNSIGNED: 'unsigned',
  FLOAT: 'float',
  FLOAT64: 'float',
  BOOL: 'boolean',
  BOOLEAN: 'boolean',
};

const FITS: Record<DeclaredColumn['type'], (value: string | number | boolean) => boolean> = {
  tag: (value) => typeof value === 'string',
  string: (value) => typeof value === 'string',
  float: Number.isFinite,
  integer: Number.isSafeInteger,
  unsigned: (value) => Number.isSafeInteger(value) && Number(value) >= 0,
  boolean: (value) => typeof value === 'boolean',
};

type Clause = (scanner: Scanner, schema: MeasurementSchema) => Partial<MeasurementSchema>;

const CLAUSES: Record<string, Clause> = {
  ENGINETYPE(scanner) {
    scanner.symbol('=');
    if (!scanner.keyword('COLUMNSTORE')) scanner.expected('columnstore', 'It is the only engine.');
    return {};
  },
  INDEXTYPE(scanner, schema) {
    if (!scanner.keyword('TEXT')) scanner.expected('text', 'It is the only type of index.');
    scanner.expect('INDEXLIST');
    return { textIndex: parseKey(scanner, schema, 'INDEXLIST') };
  },
  SHARDKEY: (scanner, schema) => ({ shardKey: parseKey(scanner, schema, 'SHARDKEY') }),
  TYPE: (scanner) => ({
    shardType:
      scanner.oneOf({ HASH: 'hash', RANGE: 'range' } as const) ?? scanner.expected('hash or range'),
  }),
  PRIMARYKEY: (scanner, schema) => ({ primaryKey: parseKey(scanner, schema, 'PRIMARYKEY') }),
  SORTKEY: (scanner, schema) => ({ sortKey: parseKey(scanner, schema, 'SORTKEY') }),
};

/** Reads what follows the name in CREATE MEASUREMENT. Clauses come in any order, each once. */
export function parseSchema(scanner: Scanner): MeasurementSchema {
  const schema: MeasurementSchema = {
    columns: scanner.symbol('(') ? parseColumns(scanner) : [],
    primaryKey: [],
    sortKey: [],
    shardKey: [],
    shardType: 'hash',
    textIndex: [],
  };
  if (!scanner.keyword('WITH')) return schema;
  const seen = new Set<Clause>();
  for (let from = scanner.at, clause; (clause = scanner.oneOf(CLAUSES)); from = scanner.at) {
    if (seen.has(clause)) scanner.fail('Give this clause once, with commas between columns.', from);
    seen.add(clause);
    Object.assign(schema, clause(scanner, schema));
  }
  return seen.size > 0 ? schema : scanner.expected(`one of ${Object.keys(CLAUSES).join(', ')}`);
}

function parseColumns(scanner: Scanner): DeclaredColumn[] {
  const columns = new Map<string, DeclaredColumn>();
  while (!scanner.symbol(')')) {
    const from = scanner.at;
    const column = parseColumn(scanner);
    if (columns.has(column.name)) scanner.fail(`"${column.name}" is declared twice.`, from);
    if (column.name === TIME_COLUMN && column.type !== 'integer') {
      scanner.fail('Declare time as "time int field", or leave it out.', from);
    }
    columns.set(column.name, column);
    if (scanner.symbol(',')) continue;
    if (scanner.symbol(')')) break;
    scanner.expected('a comma or )');
  }
  columns.delete(TIME_COLUMN);
  return [...columns.values()];
}

function parseColumn(scanner: Scanner): DeclaredColumn {
  const from = scanner.at;
  const name = scanner.name('a column');
  const type = parseType(scanner);
  if (!scanner.keyword('DEFAULT')) return { name, type };
  const value =
    scanner.quoted('"') ??
    scanner.quoted("'") ??
    scanner.number() ??
    scanner.oneOf({ TRUE: true, FALSE: false }) ??
    scanner.expected('a default value');
  if (value === '' && type !== 'string') return { name, type };
  if (!FITS[type](value)) {
    scanner.fail(`${JSON.stringify(value)} cannot be the default of this ${type} column.`, from);
  }
  return { name, type, default: typeof value === 'boolean' ? Number(value) : value };
}

function parseType(scanner: Scanner): DeclaredColumn['type'] {
  const from = scanner.at;
  const type = scanner.oneOf(TYPES);
  if (scanner.keyword('TAG')) {
    if (type && type !== 'string') scanner.fail('A tag is a string. Make this a field.', from);
    return 'tag';
  }
  if (!type) return scanner.expected('a type: string, int, uint, float, bool or tag');
  scanner.keyword('FIELD');
  return type;
}

/** Without a column list any name will do, since the columns come with the first write. */
function parseKey(scanner: Scanner, { columns }: MeasurementSchema, clause: string): string[] {
  const seen = new Set<string>();
  return scanner.list(() => {
    const from = scanner.at;
    const name = scanner.name('a column');
    const type = columns.find((column) => column.name === name)?.type;
    const refuse = (cause: string) => scanner.fail(`${clause} names "${name}"${cause}.`, from);
    if (seen.has(name)) refuse(' twice');
    if (name === TIME_COLUMN) {
      if (clause === 'SHARDKEY' || clause === 'INDEXLIST') refuse(', but takes tags and fields');
    } else if (!type && columns.length > 0) refuse(', which is not in the column list');
    if (clause === 'INDEXLIST' && type && !FITS[type]('')) refuse(', which does not hold text');
    seen.add(name);
    return name;
  });
}
