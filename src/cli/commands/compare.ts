import {
  DEFAULT_CRITERIA,
  readTolerance,
  readQueryList,
  type Both,
  type ListEntry,
} from '../../../workers/compare/comparison';
import { aboutSides, sideNames } from '../../../workers/compare/refs';
import { reportJson, reportText } from '../../../workers/compare/report';
import { DEFAULT_TENANT_HEADER, type Server } from '../../../workers/model/server';
import type { SourceRef } from '../../../workers/model/source';
import { parseServerUrl } from '../../../workers/remote/address';
import { identifyServer } from '../../../workers/remote/identify';
import { usageError } from '../arguments';
import { defineCommand, type Options, type Values } from '../command';
import { openInputFiles, textOf } from '../input-files';
import { loadFiles } from '../load';
import { DIALECT_OPTION, LOAD_OPTIONS, RANGE_OPTIONS, readRange } from '../options';
import { print } from '../output';

const LISTED_SERIES = 20;

const OPTIONS = {
  remote: {
    value: 'URL',
    multiple: true,
    help: 'The server. Give two, and no file, to compare them.',
  },
  ...RANGE_OPTIONS,
  queries: {
    value: 'PATH',
    help: 'Compare the queries in this file, one a line, in place of EXPR.',
  },
  absolute: {
    value: 'N',
    help: `Values this close agree (default: ${DEFAULT_CRITERIA.absolute}).`,
  },
  relative: {
    value: 'N',
    help: `So do values this share apart (default: ${DEFAULT_CRITERIA.relative}).`,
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
  usage: 'compare EXPR FILE… --remote URL --start T --end T --step D [OPTIONS]',
  summary: "Hold the answer from files against a server's, and say where and why they differ.",
  details:
    'Exits with 0 when they match, 1 when they differ, and 2 on an error or when both are empty. ' +
    "The files are evaluated in the server's dialect unless --dialect names another.",
  options: OPTIONS,
  examples: [
    "ferula compare 'rate(http_requests_total[5m])' dump.om --remote http://localhost:9090 --start 1709258312 --end 1709261912 --step 1m",
    'ferula compare --queries checks.txt --remote old:9090 --remote new:8428 --start 1709258312 --end 1709261912 --step 1m',
  ],
  errorCode: 2,

  async run(operands, values) {
    const isList = values.queries !== undefined;
    const paths = operands.slice(isList ? 0 : 1);
    const remotes = values.remote ?? [];
    if (remotes.length + Math.min(1, paths.length) !== 2 || (!isList && operands.length === 0)) {
      throw usageError(
        'Give an expression, then files and one --remote, or two --remote and no file.',
      );
    }
    const shared = { ...readRange(values), ...readCriteria(values) };
    const queries =
      values.queries === undefined ? [operands[0]] : await readQueries(values.queries);

    const servers = await Promise.all(remotes.map((_, i) => reach(values, i)));
    const { engine, source } = await loadFiles(paths, values);
    const refs = servers.map((server): SourceRef => ({ kind: 'remote', server }));
    const [left, right] = paths.length > 0 ? [source, ...refs] : refs;
    const sides: Both<SourceRef> = { left, right };
    const entries = isList
      ? await engine.compareList(sides, { ...shared, queries })
      : [await engine.compare(sides, { ...shared, query: queries[0] })];

    const report = { ...shared, names: sideNames(sides), about: aboutSides(sides), entries };
    await print(values.json ? reportJson(report) : reportText(report, LISTED_SERIES));
    return exitCode(entries);
  },
});

/** Two empty answers prove nothing, so they never pass for a match. */
function exitCode(entries: readonly ListEntry[]): number {
  const has = (outcome: ListEntry['outcome']) => entries.some((entry) => entry.outcome === outcome);
  if (has('error')) return 2;
  if (has('different')) return 1;
  return has('empty') ? 2 : 0;
}

function readCriteria(values: CompareValues) {
  const tolerance = (option: 'absolute' | 'relative') => {
    const text = values[option];
    const number = text === undefined ? DEFAULT_CRITERIA[option] : readTolerance(text);
    if (number !== undefined) return number;
    throw usageError(
      `--${option} "${text}" is not a tolerance. Give 0 or more, such as 1e-9 or 1%.`,
    );
  };
  const ignore = (values.ignore ?? []).flatMap((labels) => labels.split(','));
  return { absolute: tolerance('absolute'), relative: tolerance('relative'), ignore };
}

async function readQueries(path: string): Promise<string[]> {
  const queries = readQueryList(await readText(path));
  if (queries.length === 0) throw usageError(`${path} holds no query. Write one on each line.`);
  return queries;
}

/** The server of the i-th `--remote`, once it has answered and said what it is. */
async function reach(values: CompareValues, i: number): Promise<Server> {
  const { remote = [], tenant, 'token-file': tokenFiles = [] } = values;
  const token = tokenFiles[i] && (await readText(tokenFiles[i])).trim();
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

async function readText(path: string): Promise<string> {
  const files = await openInputFiles([path]);
  return (await Promise.all(files.map(textOf))).join('\n');
}
