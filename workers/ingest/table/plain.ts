import { FerulaError } from '../../model/errors';
import { FileLog } from '../file-log';
import type { Format, FormatReader, Reading } from '../format';
import { attempt, LineFault } from '../text/line-reader';
import type { TextSource } from '../text/source';
import { DIALECTS, type Rewrite } from './dialects';
import { cellsOf, findHeaderless, findLayout, SAMPLED_LINES, type Layout } from './layout';
import { PlainTableReader } from './plain-reader';
import { Survey, type Plan } from './survey';
import { delimitedTables, type RowVisitor, type Table, type Tables } from './tables';

/** A program's mark stands among so many first lines. */
const MARKED_WITHIN = 20;

/** Reads CSV or TSV with a header and a time column, as programs and spreadsheets save it. */
export const plainTable: Format = ({ lines }, options) => {
  for (const { records } of DIALECTS) {
    const marks = lines.slice(0, MARKED_WITHIN).map((line) => records?.mark.exec(line));
    const index = marks.findIndex(Boolean);
    const delimiter = marks[index]?.[1];
    if (!records || !delimiter) continue;
    const head = () =>
      lines.slice(index, 10 * SAMPLED_LINES).map((line) => cellsOf(line, delimiter));
    if (records.fits?.(head()) === false) continue;
    return readerOf({ delimiter, firstLine: index + 1 }, () => records.rewriter(head(), options));
  }
  const layout = findLayout(lines, options);
  return layout && readerOf(layout);
};

/** Reads a table whose first row is data, as small loggers write them. */
export const headerlessTable: Format = ({ lines }, options) => {
  const layout = findHeaderless(lines, options);
  if (!layout) return undefined;
  return (source, reading) => {
    reading.log.notice('no-header', 0);
    return readerOf(layout)(source, reading);
  };
};

function readerOf(layout: Layout, rewrite?: () => Rewrite): FormatReader {
  return async (source, reading) => {
    await readTables(delimitedTables(layout, rewrite), source, reading);
    return 'csv';
  };
}

/** Surveys the tables, and then reads them. Only a delimited text can be surveyed in part. */
export async function readTables(tables: Tables, source: TextSource, reading: Reading) {
  const survey = async (isThorough: boolean) => {
    const visitor = new Survey(reading.options, tables.delimiter, isThorough);
    await tables.pass(source.ahead(), FileLog.unheard(), visitor);
    return visitor.plans();
  };
  const plans = await survey(tables.delimiter === undefined);
  refuseWithoutNumbers([...plans.values()]);
  await tables.pass(source, reading.log, new RowRouter(reading, plans, () => survey(true)));
}

function refuseWithoutNumbers(plans: readonly (Plan | undefined)[]): void {
  const columns = plans.flatMap((plan) => plan?.roles.columns ?? []);
  if (columns.length === 0 || columns.some(({ role }) => role === 'metric')) return;
  const mixed = columns.find(({ survey }) => !survey.isText && survey.mixesQuantities);
  throw new FerulaError(
    'input',
    mixed
      ? `Column "${mixed.name}" mixes units. Save the numbers unformatted.`
      : 'It seems to be a table with no column of numbers, so it holds no samples.',
  );
}

type Plans = Map<Table, Plan | undefined>;

/** Hands each row to the reader of its table. */
class RowRouter implements RowVisitor {
  private readonly readers = new Map<Table, PlainTableReader>();
  /** From the first row of a table that the survey did not reach. */
  private readonly waiting: Parameters<RowVisitor['visit']>[] = [];

  constructor(
    private readonly reading: Reading,
    private plans: Plans,
    private readonly surveyAll: () => Promise<Plans>,
  ) {}

  visit(table: Table, cells: string[], line: number): void {
    if (this.waiting.length > 0 || !this.plans.has(table)) this.waiting.push([table, cells, line]);
    else this.read(table, cells, line);
  }

  async settle(): Promise<void> {
    if (this.waiting.length === 0) return;
    this.plans = await this.surveyAll();
    for (const [table, cells, line] of this.waiting.splice(0)) {
      attempt(this.reading.log, line, cells.join(), () => this.read(table, cells, line));
    }
  }

  private read(table: Table, cells: string[], line: number): void {
    let reader = this.readers.get(table);
    if (!reader) {
      const plan = this.plans.get(table);
      if (!plan) {
        throw new LineFault(0, `The table from line ${table.line} has no column of times.`);
      }
      this.readers.set(table, (reader = new PlainTableReader(this.reading, table, plan)));
    }
    reader.read(cells, line);
  }
}
