import type { FileLog } from '../file-log';
import { MAX_FIELDS, MAX_LINE_BYTES } from '../limits';
import { attempt, LineFault, TextLineReader } from '../text/line-reader';

/** A quoted cell that spans more lines than this is taken to be never closed. */
const MAX_RECORD_LINES = 1000;
const UNCLOSED_CAUSE = 'A quoted cell is never closed. End it with a double quote.';
/** `docker stats` clears the screen between readings, even in a file. */
const ESCAPE = '\x1b';
const TERMINAL_CODES = new RegExp(`${ESCAPE}\\[[\\d;?]*[A-Za-z]`, 'g');

/**
 * Splits a record into trimmed cells. Undefined when a quoted cell is still open at the end.
 * Throws a `LineFault`.
 */
export function splitRecord(text: string, delimiter: string): string[] | undefined {
  if (text.includes(ESCAPE)) text = text.replace(TERMINAL_CODES, '');
  if (!text.includes('"')) return text.split(delimiter).map((cell) => cell.trim());
  const cells: string[] = [];
  for (let at = 0; at <= text.length; at++) {
    while (text[at] === ' ') at++;
    let cell: string | undefined;
    if (text[at] === '"') {
      let quote = text.indexOf('"', at + 1);
      while (quote >= 0 && text[quote + 1] === '"') quote = text.indexOf('"', quote + 2);
      if (quote < 0) return undefined;
      cell = text.slice(at + 1, quote).replaceAll('""', '"');
      at = quote + 1;
    }
    const next = text.indexOf(delimiter, at);
    const rest = text.slice(at, next < 0 ? text.length : next);
    if (cell !== undefined && rest.trim() !== '') {
      throw new LineFault(at, 'Text follows a closing quote. Write a quote inside a cell twice.');
    }
    cells.push((cell ?? rest).trim());
    at += rest.length;
  }
  return cells;
}

/** The cells, with those of these columns moved to the front. */
export function withFirst(cells: readonly string[], columns: readonly number[]): string[] {
  return [...columns.map((i) => cells[i] ?? ''), ...cells.filter((_, i) => !columns.includes(i))];
}

/** A fault in a cell, at about the column where that starts. */
export function faultIn(cells: readonly string[], cell: number, cause: string): LineFault {
  return new LineFault(cells.slice(0, cell).join('').length + cell, cause);
}

/** Takes the records of a table. One whose quote is never closed costs only its first line. */
export abstract class RecordReader extends TextLineReader {
  /** The lines of a record whose quoted cell is open, and the number of the first. */
  private open: string[] = [];
  private openLine = 0;
  private openLength = 0;

  /** Lines before `firstLine` are titles, and are skipped. */
  constructor(
    log: FileLog,
    private readonly delimiter: string,
    private readonly firstLine = 1,
  ) {
    super(log);
  }

  /** Gets no record that is all empty. Throws a `LineFault` before it adds anything. */
  protected abstract readRecord(cells: string[], line: number): void;

  protected readLine(text: string): void {
    if (this.line >= this.firstLine) this.take(text, this.line);
    else if (/[\p{L}\p{N}]/u.test(text)) this.log.notice('non-data-line', this.line);
  }

  override async settle(final: boolean): Promise<void> {
    while (final && this.open.length > 0) this.giveUp();
  }

  private take(text: string, line: number): void {
    if (this.open.length === 0) {
      attempt(this.log, line, text, () => {
        const cells = splitRecord(text, this.delimiter);
        if (cells) return this.accept(cells, line);
        [this.open, this.openLine, this.openLength] = [[text], line, text.length];
      });
      return;
    }
    this.open.push(text);
    this.openLength += text.length;
    if (this.open.length > MAX_RECORD_LINES || this.openLength > MAX_LINE_BYTES) this.giveUp();
    else if (text.includes('"')) this.tryToClose();
  }

  private tryToClose(): void {
    const text = this.open.join('\n');
    let cells: string[] | undefined;
    try {
      cells = splitRecord(text, this.delimiter);
    } catch {
      return this.giveUp();
    }
    if (!cells) return;
    this.open = [];
    attempt(this.log, this.openLine, text, () => this.accept(cells, this.openLine));
  }

  private giveUp(): void {
    const { openLine: line } = this;
    const [text, ...rest] = this.open.splice(0);
    const column = text.lastIndexOf('"') + 1;
    this.log.badLine(() => ({ line, column, text, cause: UNCLOSED_CAUSE }));
    rest.forEach((next, i) => this.take(next, line + 1 + i));
  }

  private accept(cells: string[], line: number): void {
    if (cells.length > MAX_FIELDS) {
      throw new LineFault(0, 'The row has more than the limit of 10,000 cells.');
    }
    if (cells.some((cell) => cell !== '')) this.readRecord(cells, line);
  }
}
