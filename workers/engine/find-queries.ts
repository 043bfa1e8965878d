import { readQueryList, type Both, type ListedQuery } from '../compare/comparison';
import type { NamedSource } from '../compare/sides';
import { recognizeDocument } from '../ingest/open/documents';
import { locate } from '../model/remark';
import type { Task } from '../model/task';
import type { Steps } from '../model/time';
import { DEFAULT_DIALECT } from '../promql/dialect';
import { readRules } from '../rules/file/read-rules';

export interface QuerySearch extends Steps {
  text: string;
}

interface FoundQueries {
  kind: 'list' | 'rules' | 'dashboard';
  queries: ListedQuery[];
  /** What was left out, and why. */
  warnings: string[];
}

export async function findQueries(
  _sides: Both<NamedSource>,
  { text }: QuerySearch,
  task: Task = {},
): Promise<FoundQueries> {
  void task;
  if (recognizeDocument(text)?.kind === 'rules') return queriesOfRules(text);
  return { kind: 'list', queries: readQueryList(text), warnings: [] };
}

function queriesOfRules(text: string): FoundQueries {
  // As for a server, a query that does not parse is kept: its failure belongs in the report.
  const { rules, remarks } = readRules(text, { dialect: DEFAULT_DIALECT, isServer: true });
  return {
    kind: 'rules',
    queries: rules.map(({ definition }) => ({
      query: definition.query.trim(),
      title: definition.name,
    })),
    warnings: locate(text, remarks)
      .filter(({ severity }) => severity === 'error')
      .map(({ message, line }) => `Line ${line}: ${message}`),
  };
}
