import { FerulaError } from '../../model/errors';
import { DATE_ORDERS, type DateOrder } from '../../model/import-report';
import { readCellDate } from './dates';

/** Learns from a file's dates whether their day, month or year comes first. */
export class DateOrders {
  /** How many dates each order can read. */
  private readonly readable: Record<DateOrder, number> = { dmy: 0, mdy: 0, ymd: 0 };
  /** For each pair of orders, the first date that they read differently. */
  private readonly disputes = new Map<string, string>();

  constructor(private readonly given: DateOrder | undefined) {}

  add(cell: string, line: number): void {
    const date = readCellDate(cell);
    const fitting = DATE_ORDERS.filter((order) => date?.[order] !== undefined);
    for (const order of fitting) {
      this.readable[order]++;
      for (const other of fitting) {
        if (date?.[order] === date?.[other] || this.disputes.has(order + other)) continue;
        this.disputes.set(order + other, `"${cell}" on line ${line}`);
      }
    }
  }

  get best(): DateOrder {
    return this.orders()[0];
  }

  /** Rows that all fall on 01/01 raise no question. Later ones may. */
  get isOpen(): boolean {
    return this.orders().length === 2 || this.question() !== undefined;
  }

  question(): FerulaError | undefined {
    const orders = this.orders();
    const example = orders.map((other) => this.disputes.get(orders[0] + other)).find(Boolean);
    if (!example) return undefined;
    return new FerulaError(
      'input',
      `The order of day, month and year in ${example} is ambiguous. Choose the date order: ${orders.join(' or ')}.`,
      { code: 'ambiguous-date-order', choices: orders },
    );
  }

  /** The orders that read the most dates. */
  private orders(): DateOrder[] {
    if (this.given) return [this.given];
    const most = Math.max(...Object.values(this.readable));
    return DATE_ORDERS.filter((order) => this.readable[order] === most);
  }
}
