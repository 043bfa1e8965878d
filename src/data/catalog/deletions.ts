import type { DatabaseSummary, MeasurementSummary } from '../../../workers/model/catalog';
import { engine } from '../../sources/engine';
import { confirm } from '../../ui/confirm';
import { plural } from '../../ui/format';

export const NO_UNDO = 'Only a backup or the original files can bring them back.';

function ask(what: string, loss: string): Promise<boolean> {
  const message = `${loss} will be deleted from this browser. ${NO_UNDO}`;
  return confirm({ title: `Delete ${what}?`, message, action: 'Delete', danger: true });
}

export async function deleteDatabase({ name, measurements, rows }: DatabaseSummary) {
  const loss = `${plural(measurements, 'measurement')} with ${plural(rows, 'row')}`;
  if (await ask(`the database ${name}`, loss)) await engine.dropDatabase(name);
}

export async function deleteMeasurement(db: string, { name, rows }: MeasurementSummary) {
  const loss = `${plural(rows, 'row')} of the database ${db}`;
  if (await ask(`the measurement ${name}`, loss)) await engine.dropMeasurement(db, name);
}
