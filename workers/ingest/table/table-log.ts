import { LISTED_LINES } from '../../model/import-report';
import type { TableReport } from '../../model/table-report';
import type { TableFindings } from '../file-log';

/** Gathers how the tables of an import were read. Those that were read alike are listed once. */
export class TableLog {
  private readonly tables = new Map<string, TableReport>();

  add(file: string, tables: readonly TableFindings[]): void {
    const byKey = new Map<string, TableFindings>();
    for (const table of tables) {
      const key = JSON.stringify(table.columns.map(({ name, role }) => [name, role]));
      if (!byKey.has(key)) byKey.set(key, table);
    }
    for (const [key, table] of byKey) {
      const known = this.tables.get(key);
      if (known) {
        known.fileCount++;
        if (known.apart.length === 0) known.apart = table.apart;
      } else if (this.tables.size < LISTED_LINES) {
        this.tables.set(key, { ...table, file, fileCount: 1 });
      }
    }
  }

  summary(): TableReport[] {
    return [...this.tables.values()];
  }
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
