/** A stored value. Null where a row has none. */
export type Cell = string | number | boolean | null;

export interface ResultTable {
  name?: string;
  columns: string[];
  values: Cell[][];
  /** Rows were left out, because there were more than one answer holds. */
  partial?: true;
}

/** One entry of `results` as InfluxDB's `/query` has it, and a sentence for people. */
export interface StatementResult {
  statement_id: number;
  series?: ResultTable[];
  messages?: { level: 'warning'; text: string }[];
  /** Statements after one that fails are not run. */
  error?: string;
  summary?: string;
}

export interface ConsoleAnswer {
  results: StatementResult[];
  /** The current database afterwards, which USE changes. */
  db: string;
}

export type Outcome = Omit<StatementResult, 'statement_id' | 'error'>;
