import { PRECISIONS, type ImportOptions, type Precision } from '../../model/import-report';
import { databaseName } from '../../model/source';
import { isNamingMode, type NamingMode } from '../naming/modes';

/** What stands before a row that was pasted from the `influx` shell or from `telegraf --test`. */
export const SHELL_PREFIX = /^(?:>\s+|>(?=insert\s))?(?:insert\s+(?:into\s+\S+\s+)?)?/i;

/** The statements of an `influx_inspect export`, which ask for nothing that rows do not. */
export const DEFINITION = /^create\s+(?:database|retention\s+policy)\s+\S/i;

/** What those tools print among their rows. */
export const CHATTER = [
  /^>$/,
  /^(?:>\s*)?(?:use\s+\S+|precision\s+\w+|create\s+database\s+\S+|exit|quit)$/i,
  /^(?:Using (?:database|retention policy) |Connected to http|InfluxDB shell version)/,
  /^(?:\d{4}[-/]\d\d[-/]\d\d[T ][\d:.]+\S* )?[DIWE]! /,
  /^\* (?:Plugin|Internal): /,
  /^writing out \w+ file data for /,
];

/** The comment by which our own exports say how they are to be read. */
export const settingComment = (name: 'precision' | 'naming', value: string): string =>
  `# ferula ${name}=${value}`;

const SETTING = /^# ferula (precision|naming)=(\w+)$/;
const DATABASE = /^#\s*CONTEXT-DATABASE:\s*(\S.*)$/;
const RETENTION_POLICY = /^#\s*CONTEXT-RETENTION-POLICY:\s*(.*)$/;
const CREATE_DATABASE = /^CREATE DATABASE (?:"([^"]+)"|(\S+))/i;

/** What the comments so far say of the rows that follow, where the user has not said otherwise. */
export class Context {
  database: string;
  naming: NamingMode;
  precision: Precision | undefined;
  private named: string | undefined;
  private retentionPolicy: string | undefined;
  private policyWasLast = false;
  /** The one database of the file, which `options.db` replaces. */
  private readonly replaced: string | undefined;

  constructor(
    private readonly fallback: string,
    private readonly options: ImportOptions,
    headLines: readonly string[],
  ) {
    this.database = fallback;
    this.naming = options.naming ?? 'auto';
    this.precision = options.precision;
    const names = new Set(headLines.flatMap((line) => databaseIn(line.trim()) ?? []));
    if (options.db !== undefined && names.size === 1) [this.replaced] = names;
  }

  readComment(comment: string): void {
    const [, setting, value] = SETTING.exec(comment) ?? [];
    if (setting === 'precision' && !this.options.precision) {
      this.precision = PRECISIONS.find((unit) => unit === value);
    } else if (setting === 'naming' && this.options.naming !== 'plain' && isNamingMode(value)) {
      this.naming = value;
    }
    const database = DATABASE.exec(comment)?.[1];
    const policy = RETENTION_POLICY.exec(comment)?.[1];
    if (database === undefined && policy === undefined) return;
    // A new database drops the policy, unless that was named for it just before.
    if (policy !== undefined || !this.policyWasLast) this.retentionPolicy = policy;
    this.policyWasLast = policy !== undefined && this.named === undefined;
    this.named = database ?? this.named;
    const isOurs = this.named === undefined || this.named === this.replaced;
    const name = isOurs ? this.fallback.replace(/\/.*/s, '') : (this.named ?? '');
    this.database = databaseName(name, this.retentionPolicy);
  }
}

function databaseIn(line: string): string | undefined {
  const match = DATABASE.exec(line) ?? CREATE_DATABASE.exec(line);
  return match?.[1] ?? match?.[2];
}
