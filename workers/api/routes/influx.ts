import { parseStatements } from '../../console/parse';
import { writes } from '../../console/statements';
import { plural } from '../../model/counts';
import { PRECISIONS, type Precision } from '../../model/import-report';
import { describeBadLine } from '../../model/import-sentences';
import { databaseName } from '../../model/source';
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
  {
    methods: ['POST'],
    paths: ['/api/v2/write'],
    writes: true,
    rawBody: true,
    answer: writeToBucket,
  },
  { methods: GET_OR_POST, paths: ['/query'], answer: runStatements },
];

/** As in openGemini, InfluxDB 2's bucket is `db` or `db/rp`, and its organization means nothing. */
function writeToBucket(call: Call) {
  const bucket = call.parameters.text('bucket') ?? missingParameter('bucket');
  const [db, ...policy] = bucket.split('/');
  if (db.trim() === '') throw invalidParameter('bucket', 'give a database, or DATABASE/POLICY');
  return writeLines({
    ...call,
    source: { ...call.source, db: databaseName(db, policy.join('/')) },
  });
}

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
  // A client that asks for chunks is copying data, and would take a table cut short for all of it.
  const isCut = results.some(({ series }) => series?.some(({ partial }) => partial));
  if (isCut && parameters.text('chunked') === 'true') {
    throw new HttpError(422, 'The answer has too many rows. Ask for a shorter range of time.');
  }
  // The summary is the console's own, and no part of InfluxDB's shape.
  return Response.json({ results: results.map((result) => ({ ...result, summary: undefined })) });
}
