import type { Predicate } from '../model/predicate';
import type { TextFilter } from '../model/scan';
import type { MeasurementSchema } from '../model/schema';

/** What a statement says of its database. The rest comes from the current one. */
export interface Place {
  db?: string;
  policy?: string;
}

export interface Page {
  limit?: number;
  offset: number;
}

/** Every statement of the console, by kind. */
export interface Statements {
  createDatabase: { db: string };
  dropDatabase: { db: string };
  showDatabases: object;
  use: Place;
  insert: Place & { line: string };
  createMeasurement: Place & { name: string; schema: MeasurementSchema };
  dropMeasurement: Place & { name: string };
  deleteBefore: { time: number };
  showMeasurements: Place & Page & { cardinality: boolean; names?: TextFilter; where?: Predicate };
  showKeys: Place & Page & { of: 'field' | 'tag'; names?: TextFilter };
  showSeries: Place & Page & { names?: TextFilter; where: Predicate };
  /** `columns` may hold `*`. With `count`, their values are counted instead of listed. */
  select: Place &
    Page & { name: string; columns: string[]; count: boolean; where: Predicate; newest: boolean };
}

export type Statement<Kind extends keyof Statements = keyof Statements> = {
  [K in Kind]: Statements[K] & { kind: K };
}[Kind];

const READ_ONLY: readonly Statement['kind'][] = [
  'showDatabases',
  'showMeasurements',
  'showKeys',
  'showSeries',
  'select',
  'use',
];

export const writes = ({ kind }: Statement): boolean => !READ_ONLY.includes(kind);
