import { readQueryList, type ListedQuery } from '../compare/comparison';
import { findDashboards, readDashboard, viewDashboard } from '../dashboard/index';
import { placedPanels, placedVariables } from '../dashboard/placed';
import { planQueries } from '../dashboard/run-panel';
import { USUAL_WIDTH } from '../dashboard/steps';
import { recognizeDocument } from '../ingest/open/documents';
import { FerulaError } from '../model/errors';
import { locate } from '../model/remark';
import type { Source } from '../model/source';
import type { Task } from '../model/task';
import type { TimeRange } from '../model/time';
import { DEFAULT_DIALECT } from '../promql/dialect';
import { readRules } from '../rules/file/read-rules';

export interface QuerySearch {
  files: readonly { name: string; text: string }[];
  /** A dashboard's variables are loaded for this range, and `$__rate_interval` follows it. */
  range: TimeRange;
  /** Values for a dashboard's variables. */
  chosen?: [name: string, values: string[]][];
}

export interface FoundQueries {
  queries: ListedQuery[];
  /** What was left out, and why. */
  warnings: string[];
  /** Whether any came from a dashboard or a rule file, and not from a plain list. */
  isDocument: boolean;
}

/** Every distinct query of some dashboards, rule files and lists. `source` fills the variables. */
export async function findQueries(source: Source, search: QuerySearch, task: Task = {}) {
  const found: FoundQueries = { queries: [], warnings: [], isDocument: false };
  const seen = new Set<string>();
  const variables = new Set<string>();
  for (const { name, text } of search.files) {
    const kind = recognizeDocument(text)?.kind;
    if (!kind) {
      found.queries = found.queries.concat(readQueryList(text));
      continue;
    }
    found.isDocument = true;
    const warn = (warning: string) => void found.warnings.push(`${name}: ${warning}`);
    const queries =
      kind === 'dashboard'
        ? queriesOfDashboards({ name, text }, source, search, { warn, variables, task })
        : queriesOfRules(text, warn);
    for await (const { query, title } of queries) {
      if (!seen.has(query.trim())) found.queries.push({ query: query.trim(), title });
      seen.add(query.trim());
    }
  }
  const [unknown] = search.chosen?.find(([name]) => !variables.has(name)) ?? [];
  if (unknown === undefined) return found;
  const known = [...variables].join(', ') || 'none';
  throw new FerulaError('input', `There is no variable "${unknown}". The dashboard has ${known}.`);
}

type Warn = (warning: string) => void;

function* queriesOfRules(text: string, warn: Warn): Generator<ListedQuery> {
  // As for a server, a query that does not parse is kept: its failure belongs in the report.
  const { rules, remarks } = readRules(text, { dialect: DEFAULT_DIALECT, isServer: true });
  for (const { severity, line, message } of locate(text, remarks)) {
    if (severity === 'error') warn(`Line ${line}: ${message}`);
  }
  for (const { definition } of rules) yield { query: definition.query, title: definition.name };
}

async function* queriesOfDashboards(
  { name, text }: QuerySearch['files'][number],
  source: Source,
  { range, chosen }: QuerySearch,
  { warn, variables, task }: { warn: Warn; variables: Set<string>; task: Task },
): AsyncGenerator<ListedQuery> {
  for (const saved of await findDashboards(name, text)) {
    const request = { range, chosen, insists: chosen !== undefined };
    const view = await viewDashboard(readDashboard(saved), source, request, task);
    view.problems.forEach(warn);
    for (const variable of placedVariables(view)) variables.add(variable.name);
    const { scrapeInterval } = view;
    const timing = { range, scrapeInterval, utcOffset: 0, isRelative: false, width: USUAL_WIDTH };
    for (const panel of placedPanels(view.layout)) {
      const title = panel.title || view.title;
      try {
        yield* planQueries(panel, timing).map(({ request }) => ({ query: request.query, title }));
      } catch (error) {
        if (!(error instanceof FerulaError)) throw error;
        warn(`${title}: ${error.message}`);
      }
    }
  }
}
