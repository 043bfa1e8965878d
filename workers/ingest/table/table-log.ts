import { LISTED_LINES } from '../../model/import-report';
import type { TableReport } from '../../model/table-report';
import { overlaps, type TimeRange } from '../../model/time';
import type { TableFindings } from '../file-log';

/** Gathers how the tables of an import were read. Those that were read alike are listed once. */
export class TableLog {
  private readonly tables = new Map<string, TableReport>();
  /** Of the files so far, by their table and the labels of its first row. */
  private readonly spans = new Map<string, TimeRange[]>();

  add(file: string, tables: readonly TableFindings[]): void {
    const byKey = new Map<string, TableFindings>();
    for (const table of tables) {
      const key = JSON.stringify(table.columns.map(({ name, role }) => [name, role]));
      if (!byKey.has(key)) byKey.set(key, table);
    }
    for (const [key, { span, ...table }] of byKey) {
      const interleaves = span !== undefined && this.addSpan(key + firstLabels(table), span);
      const known = this.tables.get(key);
      if (known) {
        known.fileCount++;
        known.interleaves ||= interleaves;
        if (known.apart.length === 0) known.apart = table.apart;
      } else if (this.tables.size < LISTED_LINES) {
        this.tables.set(key, { ...table, file, fileCount: 1 });
      }
    }
  }

  summary(): TableReport[] {
    return [...this.tables.values()];
  }

  /** Returns whether it overlaps an earlier one by more than the instant where files join. */
  private addSpan(key: string, span: TimeRange): boolean {
    const earlier = this.spans.get(key) ?? [];
    const inner = { start: span.start + 1, end: span.end - 1 };
    const isOverlap = earlier.some((other) => overlaps(other, inner));
    earlier.push(span);
    this.spans.set(key, earlier);
    return isOverlap;
  }
}

function firstLabels({ columns, rows }: TableFindings): string {
  return JSON.stringify(rows.at(0)?.filter((_, i) => columns[i].role === 'label'));
}

const PREVIEW_ROWS = 8;
const PREVIEW_CELLS = 2000;
const PREVIEW_CHARACTERS = 80;

/** The first few of the rows, each once and `width` cells wide, cut down to what a report should hold. */
export function previewRows(rows: readonly (readonly string[])[], width: number): string[][] {
  const count = Math.min(PREVIEW_ROWS, Math.ceil(PREVIEW_CELLS / width));
  return [...new Set(rows.slice(0, 2 * count))]
    .slice(0, count)
    .map((cells) =>
      Array.from({ length: width }, (_, i) => (cells[i] ?? '').slice(0, PREVIEW_CHARACTERS)),
    );
}
