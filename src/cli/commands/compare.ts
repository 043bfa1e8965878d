import { allReportJson, allReportText } from '../../../workers/compare/all/report';
import {
  DEFAULT_CRITERIA,
  EXACT_CRITERIA,
  readTolerance,
  type Both,
  type Criteria,
  type ListEntry,
} from '../../../workers/compare/comparison';
import { aboutSides, sideNames } from '../../../workers/compare/refs';
import { reportJson, reportText } from '../../../workers/compare/report';
import { formatCount } from '../../../workers/model/counts';
import { DEFAULT_TENANT_HEADER, type Server } from '../../../workers/model/server';
import type { SourceRef } from '../../../workers/model/source';
import type { Progress, Task } from '../../../workers/model/task';
import { formatIsoTime, type Steps, type TimeRange } from '../../../workers/model/time';
import { parseServerUrl } from '../../../workers/remote/address';
import { identifyServer } from '../../../workers/remote/identify';
import { usageError } from '../arguments';
import { defineCommand, type Options, type Values } from '../command';
import { openInputFiles, textOf } from '../input-files';
import { loadFiles } from '../load';
import {
  DIALECT_OPTION,
  LOAD_OPTIONS,
  RANGE_OPTIONS,
  readDuration,
  readTime,
  readVariables,
  VARIABLE_OPTION,
} from '../options';
import { note, print } from '../output';

const LISTED_SERIES = 20;
const LISTED = { metrics: 50, series: 3 };
const DEFAULT_STEPS = 250;
const EXIT_CODES = { same: 0, different: 1, empty: 2, error: 2 };

const OPTIONS = {
  remote: {
    value: 'URL',
    multiple: true,
    help: 'The server. Give two, and no file, to compare them.',
  },
  all: { help: 'Compare every stored sample, in place of EXPR.' },
  match: { value: 'SELECTOR', help: 'With --all: only these series.' },
  queries: {
    value: 'PATH',
    help: 'Compare the queries of a dashboard, a rule file or a list, in place of EXPR.',
  },
  ...VARIABLE_OPTION,
  ...RANGE_OPTIONS,
  absolute: {
    value: 'N',
    help: `Values this close agree (default: ${DEFAULT_CRITERIA.absolute}).`,
  },
  relative: {
    value: 'N',
    help: `So do values this share apart (default: ${DEFAULT_CRITERIA.relative}; with --all, 0).`,
  },
  ignore: { value: 'LABEL', multiple: true, help: 'Pair series without regard to this label.' },
  json: { help: 'Print the whole report as JSON.' },
  'token-file': {
    value: 'PATH',
    multiple: true,
    help: 'A bearer token: one file for each --remote.',
  },
  tenant: { value: 'NAME', help: 'The tenant to ask as.' },
  'tenant-header': {
    value: 'NAME',
    help: `The header that names it (default: ${DEFAULT_TENANT_HEADER}).`,
  },
  'remote-db': { value: 'NAME', help: "openGemini's database." },
  'remote-rp': { value: 'NAME', help: "openGemini's retention policy." },
  'metric-store': { value: 'NAME', help: "openGemini's metric store." },
  ...DIALECT_OPTION,
  ...LOAD_OPTIONS,
} as const satisfies Options;

type CompareValues = Values<typeof OPTIONS>;

export const compare = defineCommand({
  usage: 'compare EXPR|--all|--queries PATH FILE… --remote URL [OPTIONS]',
  summary: 'Hold files against a server, and say where and why they differ.',
  details:
    'Exits with 0 when they match, 1 when they differ, and 2 on an error or when both are empty. ' +
    "The range defaults to the files'. " +
    "They are evaluated in the server's dialect unless --dialect names another.",
  options: OPTIONS,
  examples: [
    'ferula compare --all dump.om --remote http://localhost:9090',
    "ferula compare 'rate(http_requests_total[5m])' dump.om --remote http://localhost:9090 --step 1m",
    'ferula compare --queries rules.yml --remote old:9090 --remote new:8428 --start 1709258312 --end 1709261912',
  ],
  errorCode: 2,

  async run(operands, values) {
    checkUsage(operands, values);
    const paths = operands.slice(values.all || values.queries !== undefined ? 0 : 1);
    const criteria = readCriteria(values, values.all ? EXACT_CRITERIA : DEFAULT_CRITERIA);
    const chosen = readChosenRange(values);
    const variables = values.var && readVariables(values.var);
    const files = values.queries === undefined ? undefined : await readTexts(values.queries);

    const servers = await Promise.all((values.remote ?? []).map((_, i) => reach(values, i)));
    const { engine, source } = await loadFiles(paths, values);
    const refs = servers.map((server): SourceRef => ({ kind: 'remote', server }));
    const [left, right] = paths.length > 0 ? [source, ...refs] : refs;
    const sides: Both<SourceRef> = { left, right };
    const described = { names: sideNames(sides), about: aboutSides(sides) };
    const span = await engine.timeSpan(source);

    if (values.all) {
      const request = { ...rangeWithin(chosen, span), ...criteria, match: values.match };
      const found = await withProgress('metrics', (task) =>
        engine.compareAll(sides, request, task),
      );
      const report = { ...described, ...found };
      await print(values.json ? allReportJson(report) : allReportText(report, LISTED));
      return EXIT_CODES[report.outcome];
    }
    const range = rangeWithin(chosen, span?.bulk);
    const shared = { ...range, step: chosen.step ?? stepFor(range), ...criteria };
    const finish = async (entries: ListEntry[], isDocument = false) => {
      const report = { ...shared, ...described, entries };
      await print(values.json ? reportJson(report) : reportText(report, LISTED_SERIES, isDocument));
      return exitCode(entries, isDocument);
    };
    if (!files) {
      return finish([await engine.compare(sides, { ...shared, query: operands[0] })]);
    }
    const found = await engine.findQueries(left, { files, range, chosen: variables });
    for (const warning of found.warnings) note(`warning: ${warning}`);
    if (found.queries.length === 0) {
      throw usageError(
        `${values.queries} holds no query. Give a dashboard, a rule file, or a query on each line.`,
      );
    }
    const list = { ...shared, queries: found.queries };
    const entries = await withProgress('queries', (task) => engine.compareList(sides, list, task));
    return finish(entries, found.isDocument);
  },
});

/** On a terminal, keeps one line that counts what is done. */
async function withProgress<T>(what: string, work: (task: Task) => Promise<T>): Promise<T> {
  const { stderr } = process;
  if (!stderr.isTTY) return work({});
  const show = (line: string) => void stderr.write(`\r\x1b[K${line}`);
  const onProgress = ({ done, total }: Progress) =>
    show(`Compared ${formatCount(Math.floor(done))} of ${formatCount(total)} ${what}…`);
  return work({ onProgress }).finally(() => show(''));
}

function checkUsage(operands: readonly string[], values: CompareValues): void {
  const { all, queries, match, step, remote = [] } = values;
  if (all && (queries ?? step) !== undefined) {
    throw usageError('--all compares stored samples, so it takes neither --queries nor --step.');
  }
  if (!all && match !== undefined) throw usageError('--match narrows --all. Add that.');
  if (values.var && queries === undefined) {
    throw usageError('--var sets a variable of the dashboard in --queries. Add that.');
  }
  const files = operands.length - (all || queries !== undefined ? 0 : 1);
  if (files >= 0 && remote.length + Math.min(1, files) === 2) return;
  throw usageError(
    'Give an expression, --all or --queries; then files and one --remote, or two --remote and no file.',
  );
}

function readChosenRange({ start, end, step }: CompareValues): Partial<Steps> {
  return {
    start: start === undefined ? undefined : readTime('start', start),
    end: end === undefined ? undefined : readTime('end', end),
    step: step === undefined ? undefined : readDuration('step', step),
  };
}

function rangeWithin(chosen: Partial<TimeRange>, files?: TimeRange): TimeRange {
  const { start = files?.start, end = files?.end } = chosen;
  if (start === undefined || end === undefined) {
    throw usageError('There are no files to take the range from. Give --start and --end.');
  }
  if (start <= end) return { start, end };
  throw usageError(
    `The range would end at ${formatIsoTime(end)}, before its start at ${formatIsoTime(start)}. Check --start and --end.`,
  );
}

/** Whole seconds, about as many as a graph has. */
function stepFor({ start, end }: TimeRange): number {
  return Math.max(1, Math.ceil((end - start) / DEFAULT_STEPS / 1000)) * 1000;
}

/**
 * Two empty answers prove nothing, so they never pass for a match. Among a dashboard's or a rule
 * file's queries some are always empty, such as alerts that do not fire, so one match will do.
 */
function exitCode(entries: readonly ListEntry[], mayBeEmpty: boolean): number {
  const order = [
    'error',
    'different',
    ...(mayBeEmpty ? (['same'] as const) : []),
    'empty',
  ] as const;
  const worst = order.find((outcome) => entries.some((entry) => entry.outcome === outcome));
  return EXIT_CODES[worst ?? 'same'];
}

function readCriteria(values: CompareValues, defaults: Criteria): Criteria {
  const tolerance = (option: 'absolute' | 'relative') => {
    const text = values[option];
    const number = text === undefined ? defaults[option] : readTolerance(text);
    if (number !== undefined) return number;
    throw usageError(
      `--${option} "${text}" is not a tolerance. Give 0 or more, such as 1e-9 or 1%.`,
    );
  };
  const ignore = (values.ignore ?? []).flatMap((labels) => labels.split(','));
  return { absolute: tolerance('absolute'), relative: tolerance('relative'), ignore };
}

/** The server of the i-th `--remote`, once it has answered and said what it is. */
async function reach(values: CompareValues, i: number): Promise<Server> {
  const { remote = [], tenant, 'token-file': tokenFiles = [] } = values;
  const token = tokenFiles[i] && (await readTexts(tokenFiles[i]))[0]?.text.trim();
  const server: Server = {
    ...parseServerUrl(remote[i]),
    ...(token && { auth: { kind: 'bearer', token } }),
    tenant: tenant
      ? { header: values['tenant-header'] ?? DEFAULT_TENANT_HEADER, value: tenant }
      : undefined,
    db: values['remote-db'],
    rp: values['remote-rp'],
    metricStore: values['metric-store'],
  };
  return { ...server, ...(await identifyServer(server)) };
}

/** One for a file, and one for each file in a folder. */
async function readTexts(path: string): Promise<{ name: string; text: string }[]> {
  const files = await openInputFiles([path]);
  return Promise.all(files.map(async (file) => ({ name: file.path, text: await textOf(file) })));
}
