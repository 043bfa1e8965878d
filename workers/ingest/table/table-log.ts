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
