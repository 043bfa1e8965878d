import type { MeasurementSummary } from '../model/catalog';
import { FerulaError } from '../model/errors';
import { databaseName, DEFAULT_DATABASE } from '../model/source';
import type { Snapshot } from '../store/snapshot';
import type { Place } from './statements';

/** The database that a statement means. A policy alone replaces that of the current database. */
export function databaseOf({ db, policy }: Place, current: string): string {
  return databaseName(db ?? (policy ? current.split('/')[0] : current), policy);
}

/** The default database counts as there before its first write. */
export function requireDatabase(snapshot: Snapshot, db: string): void {
  if (db === DEFAULT_DATABASE || snapshot.databases().some(({ name }) => name === db)) return;
  throw new FerulaError('input', `There is no database "${db}". SHOW DATABASES lists them.`);
}

export function findMeasurement(snapshot: Snapshot, db: string, name: string): MeasurementSummary {
  const found = snapshot.measurements(db).find((measurement) => measurement.name === name);
  if (found) return found;
  requireDatabase(snapshot, db);
  const [damage] = snapshot.damage(db);
  if (damage) throw new FerulaError('damaged', damage);
  throw new FerulaError(
    'input',
    `There is no measurement "${name}" in the database "${db}". SHOW MEASUREMENTS lists them.`,
  );
}
