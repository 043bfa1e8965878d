import { parseStatements } from '../../console/parse';
import { writes } from '../../console/statements';
import { plural } from '../../model/counts';
import { PRECISIONS, type Precision } from '../../model/import-report';
import { describeBadLine } from '../../model/import-sentences';
import { readTextBody } from '../body';
import { HttpError, readOnlyError } from '../failures';
import { invalidParameter, missingParameter } from '../parameters';
import { noContent } from '../responses';
import { GET_OR_POST, type Call, type Route } from '../route';

const QUOTED_LINES = 3;

/** InfluxDB 1 has shorter names for two of the units. */
const PRECISION_NAMES = new Map<string, Precision>([
  ...PRECISIONS.map((unit) => [unit, unit] as const),
  ['n', 'ns'],
  ['u', 'us'],
]);

export const INFLUX_ROUTES: Route[] = [
  { methods: ['POST'], paths: ['/write'], writes: true, rawBody: true, answer: writeLines },
  { methods: GET_OR_POST, paths: ['/query'], answer: runStatements },
];

async function writeLines({ engine, parameters, request, source, task }: Call) {
  const unit = parameters.text('precision');
  const precision = PRECISION_NAMES.get(unit ?? '');
  if (unit !== undefined && precision === undefined) {
    throw invalidParameter('precision', `give one of ${PRECISIONS.join(', ')}`);
  }
  const write = { db: source.db, precision, bytes: await readTextBody(request) };
  const { rows, badLineCount, badLines } = await engine.writeLines(write, task);
  if (badLineCount === 0) return noContent();
  // Telegraf looks for these words, and then does not send the lines again.
  const outcome = rows > 0 ? 'partial write' : 'unable to parse';
  const counts = `stored ${plural(rows, 'row')} and skipped ${plural(badLineCount, 'line')}`;
  const faults = badLines.slice(0, QUOTED_LINES).map(describeBadLine);
  throw new HttpError(400, `${outcome}: ${counts}; ${faults.join(' ')}`);
}

async function runStatements({ engine, parameters, readOnly, source, task }: Call) {
  const text = parameters.text('q') ?? missingParameter('q');
  if (readOnly && parseStatements(text).some(writes)) throw readOnlyError();
  const request = { db: source.db, text, epoch: parameters.text('epoch') };
  const { results } = await engine.runStatement(request, task);
  // The summary is the console's own, and no part of InfluxDB's shape.
  return Response.json({ results: results.map((result) => ({ ...result, summary: undefined })) });
}
