import { FerulaError } from '../model/errors';
import { EVERY_ROW } from '../model/predicate';
import type { TextFilter } from '../model/scan';
import { parseInstant } from './instants';
import { parseCondition } from './parse-condition';
import { parseSchema } from './parse-schema';
import { Scanner } from './scanner';
import type { Page, Place, Statement } from './statements';

const MAX_CHARACTERS = 1_000_000;

/** Each statement by its leading keywords. */
const FORMS: Record<string, (scanner: Scanner) => Statement> = {
  'CREATE DATABASE': (scanner) => ({ kind: 'createDatabase', db: scanner.name('a database') }),
  USE: (scanner) => ({ kind: 'use', ...parseDatabase(scanner) }),
  'SHOW DATABASES': () => ({ kind: 'showDatabases' }),
  'DROP DATABASE': (scanner) => ({ kind: 'dropDatabase', db: scanner.name('a database') }),
  INSERT: parseInsert,
  'CREATE MEASUREMENT': (scanner) => ({
    kind: 'createMeasurement',
    ...parseMeasurement(scanner),
    schema: parseSchema(scanner),
  }),
  'DROP MEASUREMENT': (scanner) => ({ kind: 'dropMeasurement', ...parseMeasurement(scanner) }),
  'SHOW MEASUREMENTS': parseShowMeasurements,
  'SHOW FIELD KEYS': (scanner) => parseShowKeys(scanner, 'field'),
  'SHOW TAG KEYS': (scanner) => parseShowKeys(scanner, 'tag'),
  'SHOW SERIES': (scanner) => ({
    kind: 'showSeries',
    ...parseScope(scanner),
    where: scanner.keyword('WHERE') ? parseCondition(scanner) : EVERY_ROW,
    ...parsePage(scanner),
  }),
  DELETE: parseDelete,
  SELECT: parseSelect,
};

const SUPPORTED = `The console takes ${new Intl.ListFormat('en-GB').format(Object.keys(FORMS))}.`;
const SELECT_FORM =
  'The console takes SELECT columns | * | count(*) FROM measurement [WHERE …] ' +
  '[ORDER BY time DESC] [LIMIT n] [OFFSET n]. For anything more, use PromQL.';
const DELETE_FORM =
  'DELETE takes only an age, as in DELETE WHERE time < now() - 7d. Series are deleted by selector.';

/** Reads statements, each ended by `;` or a new line. Throws an `input` error with a span. */
export function parseStatements(text: string): Statement[] {
  if (text.length > MAX_CHARACTERS) {
    throw new FerulaError(
      'limit',
      'The console takes a million characters. Import a file instead.',
    );
  }
  const scanner: Scanner = new Scanner(text);
  const statements: Statement[] = [];
  while (!scanner.done || statements.length === 0) {
    if (scanner.symbol(';')) continue;
    const parse = scanner.oneOf(FORMS) ?? refuse(scanner);
    statements.push(parse(scanner));
    if (!scanner.done && !scanner.atLineStart && !scanner.symbol(';')) {
      scanner.expected('the end of the statement', parse === parseSelect ? SELECT_FORM : '');
    }
  }
  return statements;
}

function refuse(scanner: Scanner): never {
  const from = scanner.at;
  const words = scanner.match(/\w{1,20}(?: +\w{1,20})?/y);
  if (!words) return scanner.expected('a statement', SUPPORTED);
  return scanner.fail(`${words} is not supported. ${SUPPORTED}`, from);
}

function parseDatabase(scanner: Scanner): Place {
  const db = scanner.name('a database');
  return { db, policy: scanner.symbol('.') ? scanner.name('a retention policy') : undefined };
}

/** `name`, `policy.name`, `db.policy.name` or `db..name`. */
function parseMeasurement(scanner: Scanner): Place & { name: string } {
  const first = scanner.name('a measurement');
  if (scanner.symbol('..')) return { db: first, name: scanner.name('a measurement') };
  if (!scanner.symbol('.')) return { name: first };
  const second = scanner.name('a measurement');
  if (!scanner.symbol('.')) return { policy: first, name: second };
  return { db: first, policy: second, name: scanner.name('a measurement') };
}

function parseInsert(scanner: Scanner): Statement {
  // A measurement may itself be called `into`; then fields follow it, not a name.
  const into = scanner.match(/into(?= +[^ =]+ +\S)/iy) ? parseDatabase(scanner) : {};
  const place = into.policy ? into : { policy: into.db };
  const line = scanner.match(/[^\r\n]+/y) ?? scanner.expected('a line such as cpu,host=a idle=9');
  return { kind: 'insert', ...place, line: line.trimEnd().replace(/;$/, '') };
}

function parseDelete(scanner: Scanner): Statement {
  if (!scanner.keyword('WHERE', 'TIME') || !scanner.match(/<(?![=>])/y)) {
    scanner.expected('WHERE time <', DELETE_FORM);
  }
  return { kind: 'deleteBefore', time: parseInstant(scanner).value };
}

function parseShowMeasurements(scanner: Scanner): Statement {
  return {
    kind: 'showMeasurements',
    cardinality: scanner.keyword('CARDINALITY'),
    ...(scanner.keyword('ON') ? parseDatabase(scanner) : {}),
    names: scanner.keyword('WITH') ? parseNames(scanner) : undefined,
    where: scanner.keyword('WHERE') ? parseCondition(scanner) : undefined,
    ...parsePage(scanner),
  };
}

function parseNames(scanner: Scanner): TextFilter {
  scanner.expect('MEASUREMENT');
  if (scanner.match(/=~|=(?=\s*\/)/y)) return scanner.regex();
  scanner.expect('=');
  const wanted = scanner.quoted("'") ?? scanner.name('a measurement');
  return { matches: (name) => name === wanted };
}

function parseShowKeys(scanner: Scanner, of: 'field' | 'tag'): Statement {
  return { kind: 'showKeys', of, ...parseScope(scanner), ...parsePage(scanner) };
}

/** `[ON db] [FROM name | /re/]` */
function parseScope(scanner: Scanner): Place & { names?: TextFilter } {
  const place: Place = scanner.keyword('ON') ? parseDatabase(scanner) : {};
  if (!scanner.keyword('FROM')) return place;
  if (scanner.match(/(?=\/)/y) !== undefined) return { ...place, names: scanner.regex() };
  const { name, db = place.db, policy = place.policy } = parseMeasurement(scanner);
  return { db, policy, names: { matches: (other) => other === name } };
}

function parseSelect(scanner: Scanner): Statement {
  const column = () => (scanner.symbol('*') ? '*' : scanner.name('a column or *'));
  const count = scanner.match(/count\s*\(/iy) !== undefined;
  const columns = count ? [column()] : scanner.list(column);
  if (count) scanner.expect(')');
  if (!scanner.keyword('FROM')) scanner.expected('FROM', SELECT_FORM);
  return {
    kind: 'select',
    columns,
    count,
    ...parseMeasurement(scanner),
    where: scanner.keyword('WHERE') ? parseCondition(scanner) : EVERY_ROW,
    newest:
      scanner.keyword('ORDER', 'BY', 'TIME') &&
      (scanner.oneOf({ ASC: false, DESC: true }) ?? false),
    ...parsePage(scanner),
  };
}

/** As in InfluxQL, `LIMIT 0` is no limit. */
function parsePage(scanner: Scanner): Page {
  const after = (word: string) =>
    scanner.keyword(word) ? Number(scanner.match(/\d+/y) ?? scanner.expected('a whole number')) : 0;
  return { limit: after('LIMIT') || undefined, offset: after('OFFSET') };
}
