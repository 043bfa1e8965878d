import { FerulaError } from '../model/errors';
import {
  LISTED_LINES,
  PRECISIONS,
  type BadLine,
  type FileReport,
  type Notice,
  type NoticeKind,
} from '../model/import-report';
import type { TableReport } from '../model/table-report';
import type { TimeRange } from '../model/time';
import { MAX_LEADING_BAD_LINES } from './limits';
import { isStray } from './scan/timestamp';

const LINES_IN_A_NOTICE = 5;
const SHOWN_CHARACTERS = 240;
const MODERN = Date.UTC(1990, 0);

export interface TableFindings extends Pick<TableReport, 'columns' | 'rows' | 'apart'> {
  /** Of its rows, once they have been read. */
  span?: TimeRange;
}

type Findings = Pick<FileReport, 'rows' | 'precisions' | 'badLineCount' | 'badLines' | 'notices'>;

/** What a reader has to say about one file. */
export class FileLog {
  rows = 0;
  /** No line that a row or a finding names is past this one. */
  lastLine = 0;
  /** Rows by the unit of their timestamp, in the order of `PRECISIONS`. */
  private readonly precisionCounts = new Float64Array(PRECISIONS.length);
  badLineCount = 0;
  readonly badLines: BadLine[] = [];
  readonly tables: TableFindings[] = [];
  private readonly last = { line: 0, time: 0.5, timeBefore: 0.5 };
  private readonly notices = new Map<NoticeKind, Notice>();

  /** For a pass that only looks ahead: it never gives up on a file, as the real one may. */
  static unheard(): FileLog {
    return Object.assign(new FileLog(), { rows: 1 });
  }

  /** Counts a row. `stamp` is absent where it had no time, and its `unit` where that was a date. */
  row(line: number, stamp: { time: number; unit?: number } | undefined): void {
    this.rows++;
    if (!stamp) return this.notice('untimed', line);
    if (stamp.unit !== undefined) this.precisionCounts[stamp.unit]++;
    if (isStray(stamp.time)) this.notice('stray-time', line);
    const { last } = this;
    last.line = line;
    last.timeBefore = last.time;
    last.time = stamp.time;
  }

  /** `explain` is called only for the lines that are listed, so the rest cost almost nothing. */
  badLine(explain: () => BadLine): void {
    if (this.badLineCount++ < LISTED_LINES) this.badLines.push(shorten(explain()));
    if (this.rows === 0 && this.badLineCount >= MAX_LEADING_BAD_LINES) {
      throw new FerulaError('input', 'Its first 100,000 lines are all unreadable.', {
        code: 'unreadable',
      });
    }
  }

  /** `line` is 0 where none applies. */
  notice(kind: NoticeKind, line: number, count = 1): void {
    let notice = this.notices.get(kind);
    if (!notice) this.notices.set(kind, (notice = { kind, count: 0, lines: [] }));
    notice.count += count;
    const { lines } = notice;
    if (lines.length < LINES_IN_A_NOTICE && line > (lines.at(-1) ?? 0)) lines.push(line);
  }

  noticed(kind: NoticeKind): boolean {
    return this.notices.has(kind);
  }

  /** Call it once, when the file has ended. */
  findings(): Findings {
    const counts = PRECISIONS.map((unit, i) => [unit, this.precisionCounts[i]] as const);
    const used = counts.filter(([, count]) => count > 0);
    // A timestamp that lost digits may pass for another unit, which has a warning of its own.
    const { line, time, timeBefore } = this.last;
    const lostDigits = timeBefore > MODERN && time > 0 && time < timeBefore / 9;
    if (lostDigits && used.length === 1) this.notice('short-time', line);
    return {
      rows: this.rows,
      precisions: Object.fromEntries(used),
      badLineCount: this.badLineCount,
      badLines: this.badLines,
      notices: [...this.notices.values()],
    };
  }
}

function shorten(bad: BadLine): BadLine {
  const { text, column } = bad;
  const from = text.length > SHOWN_CHARACTERS ? Math.max(0, column - SHOWN_CHARACTERS / 2) : 0;
  const to = from + SHOWN_CHARACTERS;
  const shown = `${from > 0 ? '…' : ''}${text.slice(from, to)}${to < text.length ? '…' : ''}`;
  // Control characters would act on a terminal.
  return { ...bad, text: shown.replace(/(?!\t)\p{Cc}/gu, '\ufffd') };
}
