import { FerulaError } from '../model/errors';
import { DEFAULT_DATABASE } from '../model/source';
import type { Pacer } from '../model/task';
import { deleteBefore } from '../store/deletions';
import type { Store } from '../store/store';
import type { Transaction } from '../store/transaction';
import type { Outcome } from './answers';
import { spellInstant } from './instants';
import { databaseOf, requireDatabase } from './lookup';
import {
  select,
  showDatabases,
  showKeys,
  showMeasurements,
  showSeries,
  type Reading,
} from './reads';
import type { Place, Statement, Statements } from './statements';

/** What the statements of one request share. USE and DROP DATABASE change `db`. */
export interface Session {
  store: Store;
  db: string;
  epoch?: string;
  signal?: AbortSignal;
  pacer: Pacer;
}

type Executors = {
  [Kind in keyof Statements]: (statement: Statement<Kind>, session: Session) => Promise<Outcome>;
};

function reading<S extends Place>(run: (statement: S, reading: Reading) => Promise<Outcome>) {
  return (statement: S, { store, db, pacer, epoch }: Session) =>
    store.read((snapshot) =>
      run(statement, { snapshot, db: databaseOf(statement, db), pacer, epoch }),
    );
}

/** `change` gives the sentence that says what it did. */
function writing<S extends Place>(
  change: (statement: S, db: string, tx: Transaction) => Promise<string>,
) {
  return async (statement: S, { store, db, signal }: Session): Promise<Outcome> => ({
    summary: await store.write((tx) => change(statement, databaseOf(statement, db), tx), signal),
  });
}

const exists = async (tx: Transaction, db: string) =>
  (await tx.snapshot()).databases().some(({ name }) => name === db);

/** As in openGemini, making what exists or dropping what does not is no error. */
const EXECUTORS: Executors = {
  showDatabases: (_, { store }) => store.read(showDatabases),
  showMeasurements: reading(showMeasurements),
  showKeys: reading(showKeys),
  showSeries: reading(showSeries),
  select: reading(select),

  async use(statement, session) {
    const db = databaseOf(statement, session.db);
    await session.store.read((snapshot) => requireDatabase(snapshot, db));
    session.db = db;
    return { summary: `Using the database ${db}.` };
  },

  createDatabase: writing(async (_, db, tx) => {
    const existed = await exists(tx, db);
    tx.createDatabase(db);
    return existed ? `The database ${db} exists already.` : `Created the database ${db}.`;
  }),

  async dropDatabase({ db }, session) {
    const dropped = await session.store.write(async (tx) => {
      const names = (await tx.snapshot()).databases().map(({ name }) => name);
      const withPolicies = names.filter((name) => name === db || name.startsWith(`${db}/`));
      for (const name of withPolicies) await tx.dropDatabase(name);
      return withPolicies;
    }, session.signal);
    if (dropped.includes(session.db)) session.db = DEFAULT_DATABASE;
    return {
      summary: dropped.length ? `Dropped ${dropped.join(', ')}.` : `There is no database ${db}.`,
    };
  },

  createMeasurement: writing(async ({ name, schema }, db, tx) => {
    await tx.declareMeasurement(db, name, schema);
    return `Declared ${name} in the database ${db}.`;
  }),

  dropMeasurement: writing(async ({ name }, db, tx) => {
    await tx.beginRewrite([db]);
    const found = (await tx.snapshot()).measurements(db).some((known) => known.name === name);
    await tx.dropMeasurement(db, name);
    return `${found ? 'Dropped' : 'There is no measurement'} ${name} in the database ${db}.`;
  }),

  async deleteBefore({ time }, { store, db, signal }) {
    await store.read((snapshot) => requireDatabase(snapshot, db));
    await deleteBefore(store, { db }, time, signal);
    const before = spellInstant({ value: time, nanos: 0 });
    return { summary: `The database ${db} now has no row from before ${before}.` };
  },

  async insert(statement, { store, signal, db: current }) {
    const db = databaseOf(statement, current);
    const { writeLines } = await import('../ingest/write-lines');
    const bytes = new TextEncoder().encode(statement.line);
    const { rows, badLines } = await writeLines(store, { db, bytes }, { signal });
    if (rows > 0) return { summary: `Wrote 1 row to the database ${db}.` };
    const bad = badLines.at(0);
    const cause = bad
      ? `At character ${bad.column} of the line: ${bad.cause}`
      : 'It holds no value.';
    throw new FerulaError('input', `The row was not written. ${cause}`);
  },
};

export function execute<Kind extends keyof Statements>(
  statement: Statement<Kind>,
  session: Session,
): Promise<Outcome> {
  return EXECUTORS[statement.kind](statement, session);
}
