import { FerulaError } from '../../model/errors';
import type { DecimalMark, ImportOptions } from '../../model/import-report';
import { Scales, type Spelling } from './amounts';
import type { ColumnSurvey } from './column-survey';
import { DateOrders } from './date-orders';
import type { TimeColumns } from './layout';
import type { Column, Roles } from './roles';
import { TableSurvey } from './table-survey';
import type { RowVisitor, Table } from './tables';
import type { TimeSpelling } from './times';

/** After so many rows, the survey goes on only while a question is open. */
const ENOUGH_ROWS = 10_000;

/** How to read one table. */
export interface Plan {
  times: TimeColumns & TimeSpelling;
  roles: Roles;
  /** For each column. */
  spellings: Spelling[];
}

/** A first pass over a file's tables, which learns what each column holds and how it is spelled. */
export class Survey implements RowVisitor {
  done = false;
  private rows = 0;
  private nextCheck = ENOUGH_ROWS;
  private readonly tables = new Map<Table, TableSurvey>();
  private readonly orders: DateOrders;

  /** Unless `isThorough`, it may stop before the file's last table. */
  constructor(
    private readonly options: ImportOptions,
    private readonly delimiter: string | undefined,
    private readonly isThorough: boolean,
  ) {
    this.orders = new DateOrders(options.dateOrder);
  }

  visit(table: Table, cells: string[], line: number): void {
    let survey = this.tables.get(table);
    if (!survey) {
      this.tables.set(table, (survey = new TableSurvey(table, this.orders, this.options)));
    }
    survey.add(cells, line);
    if (this.isThorough || ++this.rows < this.nextCheck) return;
    this.nextCheck *= 2;
    // Where there are several tables, more may follow.
    this.done = this.tables.size === 1 && this.isSettled(survey);
  }

  /**
   * For each table that was seen; undefined for one without times. Throws the question that the user
   * must answer, where the file itself does not.
   */
  plans(): Map<Table, Plan | undefined> {
    const tables = [...this.tables.values()].map((survey) => ({ survey, roles: survey.roles() }));
    const numbers = tables.flatMap(({ roles }) => numbersOf(roles));
    const marks = new Marks(numbers, this.options, this.delimiter);
    const question = this.orders.question() ?? marks.question();
    if (question) throw question;
    const scales = new Scales(numbers);
    const spell = (column: Column): Spelling => ({
      mark: marks.of(column.survey) ?? 'point',
      target: scales.targetOf(column),
      mixesQuantities: column.survey.mixesQuantities,
      words: column.words,
    });
    return new Map(
      tables.map(({ survey, roles }) => {
        const { table, times } = survey;
        if (!roles || !times) return [table, undefined];
        const spellings = roles.columns.map(spell);
        return [table, { times: { ...times, ...survey.spelling(times) }, roles, spellings }];
      }),
    );
  }

  private isSettled(survey: TableSurvey): boolean {
    const roles = survey.roles();
    if (!roles) return true;
    const numbers = numbersOf(roles);
    const scales = new Scales(numbers);
    const isOpen =
      roles.isOpen ||
      this.orders.isOpen ||
      new Marks(numbers, this.options, this.delimiter).isOpen ||
      numbers.some((column) => !column.survey.isSeen || scales.isOpen(column));
    return !isOpen;
  }
}

function numbersOf(roles: Roles | undefined): Column[] {
  return roles?.columns.filter(({ role }) => role === 'metric') ?? [];
}

/** Tells the decimal mark of each column of numbers. */
class Marks {
  private readonly shown: Set<DecimalMark>;

  constructor(
    private readonly columns: readonly Column[],
    private readonly options: ImportOptions,
    private readonly delimiter: string | undefined,
  ) {
    this.shown = new Set(columns.flatMap(({ survey }) => survey.mark ?? []));
  }

  /** Whole numbers raise no question. Later ones may. */
  get isOpen(): boolean {
    const mayShow = this.delimiter === ';' && !this.options.decimalMark && this.shown.size === 0;
    return mayShow || this.question() !== undefined;
  }

  /** A column that does not show its mark takes that of the others. */
  of(column: ColumnSurvey): DecimalMark | undefined {
    const known = this.options.decimalMark ?? column.mark;
    if (known) return known;
    if (this.shown.size === 1) return [...this.shown][0];
    // Semicolons are what a spreadsheet writes where the comma is the decimal mark.
    const isPoint = this.delimiter !== ';' && !column.doubt?.cell.includes(',');
    return isPoint || !column.doubt ? 'point' : undefined;
  }

  question(): FerulaError | undefined {
    const doubt = this.columns.find(({ survey }) => !this.of(survey))?.survey.doubt;
    if (!doubt) return undefined;
    return new FerulaError(
      'input',
      `"${doubt.cell}" on line ${doubt.line} is ambiguous: it may hold decimals or thousands. Choose the decimal mark: point or comma.`,
      { code: 'ambiguous-decimal-mark' },
    );
  }
}
