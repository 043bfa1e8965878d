import { createEngine, type Engine } from '../../workers/engine/engine';
import { formatCount } from '../../workers/model/counts';
import { FerulaError, messageOf } from '../../workers/model/errors';
import type { IMPORT_QUESTIONS, ImportOptions, InputFile } from '../../workers/model/import-report';
import { isNarrowed, isVeryLarge, type DocumentKind } from '../../workers/model/opened-files';
import { describeRestore } from '../../workers/model/restore-report';
import { DEFAULT_DATABASE, type LocalRef } from '../../workers/model/source';
import { fractionDone, type Progress } from '../../workers/model/task';
import { createMemoryStore } from '../../workers/persist/memory';
import { dialectOf } from '../../workers/promql/dialect';
import { usageError } from './arguments';
import type { Values } from './command';
import { openInputFiles } from './input-files';
import { readImportOptions, type DIALECT_OPTION, type LOAD_OPTIONS } from './options';
import { note } from './output';
import { describeSpan, reportLines, warningLines } from './report-text';
import { createScratch } from './scratch';

const PROGRESS_DELAY_MS = 1000;

type LoadValues = Values<typeof LOAD_OPTIONS>;

const ANSWERING_OPTIONS: Record<keyof typeof IMPORT_QUESTIONS, keyof LoadValues> = {
  'ambiguous-date-order': 'date-order',
  'ambiguous-decimal-mark': 'decimal-mark',
};

const DOCUMENT_ADVICE: Record<DocumentKind, string> = {
  alertmanager: 'It configures Alertmanager. Give it to "ferula alerts" with --alertmanager.',
  dashboard: 'It is a Grafana dashboard. Give it to "ferula dashboard", before the data.',
  rules: 'It is a Prometheus rule file. Give it to "ferula query" with --rules.',
};

export interface Loaded {
  engine: Engine;
  /** The database to ask, and the dialect to ask it in. */
  source: LocalRef;
}

/** Reads files into a new engine in memory, for a command that answers once and ends. */
export async function loadFiles(
  paths: readonly string[],
  values: LoadValues & Values<typeof DIALECT_OPTION>,
): Promise<Loaded> {
  const { dialect } = values;
  // A mistake here is not worth the wait for a large file.
  dialectOf(dialect);
  const engine = await createEngine(createMemoryStore());
  if (paths.length > 0) await addFiles(engine, await openInputFiles(paths), values);
  const db = await chooseDatabase(engine, values.db);
  return { engine, source: { kind: 'local', db, dialect } };
}

/** Restores the backups, imports the rest, and reports on standard error. */
export async function addFiles(engine: Engine, files: InputFile[], values: LoadValues) {
  const opening = openFiles(engine, files, readImportOptions(values));
  const { restored, report, documents } = await opening.catch(askAsOption);
  for (const { kind, name } of documents) {
    const advice = `${name}: ${DOCUMENT_ADVICE[kind]}`;
    if (!restored && !report) throw usageError(advice);
    note(`warning: ${advice}`);
  }
  if (restored && values.report) note(describeRestore(restored));
  if (report) for (const line of (values.report ? reportLines : warningLines)(report)) note(line);
}

async function openFiles(engine: Engine, files: InputFile[], options: ImportOptions) {
  await engine.checkImportOptions(options);
  const { putAside, close } = createScratch();
  const { onProgress, clear } = progressLine();
  try {
    const { ticket, name, survey } = await engine.surveyFiles(files, { onProgress, putAside });
    if (survey && isVeryLarge(survey) && !isNarrowed(options)) {
      const { samples, series, span } = survey;
      const held = `about ${formatCount(samples)} samples in at least ${formatCount(series)} series`;
      clear();
      note(`${name} holds ${held}${span ? `, ${describeSpan(span)}` : ''}.`);
      note('To take less, give --import-start, --import-end or --import-match.');
    }
    return await engine.openFiles(files, { ...options, ticket }, { onProgress });
  } finally {
    clear();
    await close();
  }
}

/** Shows how long work goes, on one line of a terminal. */
function progressLine() {
  let due = performance.now() + PROGRESS_DELAY_MS;
  let isShown = false;
  const show = (text: string) => process.stderr.write(`\r\x1b[K${text}`);
  return {
    onProgress(progress: Progress) {
      const fraction = fractionDone(progress);
      if (!process.stderr.isTTY || fraction === undefined || performance.now() < due) return;
      [due, isShown] = [performance.now() + PROGRESS_DELAY_MS / 4, true];
      show(`${progress.stage ?? 'reading'}: ${Math.floor(100 * fraction)}%`);
    },
    clear: () => void (isShown && show('')),
  };
}

/** The page would ask the question in a dialog. */
function askAsOption(error: unknown): never {
  const { code, choices } = error instanceof FerulaError ? error.detail : {};
  if (code === 'nothing-readable' && choices) {
    throw usageError(`${messageOf(error)} Say so with --column NAME=time.`);
  }
  const option = new Map(Object.entries(ANSWERING_OPTIONS)).get(code ?? '');
  throw option ? usageError(`${messageOf(error)} Give it with --${option}.`) : error;
}

async function chooseDatabase(engine: Engine, wanted?: string): Promise<string> {
  const all = await engine.databases();
  const filled = all.filter(({ rows }) => rows > 0).map(({ name }) => name);
  if (filled.length === 0) return wanted ?? DEFAULT_DATABASE;
  if (wanted === undefined) {
    if (filled.length === 1) return filled[0];
    throw usageError(
      `The files hold several databases: ${filled.join(', ')}. Choose one with --db.`,
    );
  }
  if (all.some(({ name }) => name === wanted)) return wanted;
  throw usageError(`The files hold no database "${wanted}". Choose from ${filled.join(', ')}.`);
}
