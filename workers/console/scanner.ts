import { FerulaError } from '../model/errors';
import { compileRegex } from '../model/regex';
import type { TextFilter } from '../model/scan';

const GAP = /(?:\s+|--.*)*/y;
const WORD = /[\p{L}_][\p{L}\p{N}_]*(?::[\p{L}\p{N}_]+)*/uy;
const NUMBER = /[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?[iu]?(?![\p{L}\d_.])/iuy;
const ANY_TOKEN = /[\p{L}\p{N}_]{1,40}|[^]/uy;

/**
 * Reads statements token by token, on demand: what a `/` or the text after INSERT means depends on
 * where it stands. A method that finds something else returns undefined and stays where it was.
 */
export class Scanner {
  /** Where the next token starts. */
  at = 0;
  private previousEnd = 0;

  constructor(private readonly text: string) {
    this.moveTo(0);
  }

  get done(): boolean {
    return this.at === this.text.length;
  }

  get atLineStart(): boolean {
    return this.text.slice(this.previousEnd, this.at).includes('\n');
  }

  /** Takes what a sticky pattern matches here. */
  match(pattern: RegExp): string | undefined {
    const found = this.peek(pattern);
    if (found !== undefined) this.moveTo(this.at + found.length);
    return found;
  }

  symbol(symbol: string): boolean {
    if (!this.text.startsWith(symbol, this.at)) return false;
    this.moveTo(this.at + symbol.length);
    return true;
  }

  /** Takes all of these upper-case words, written in any case, or none. */
  keyword(...words: string[]): boolean {
    const { at, previousEnd } = this;
    if (words.every((word) => this.match(WORD)?.toUpperCase() === word)) return true;
    Object.assign(this, { at, previousEnd });
    return false;
  }

  /** Takes whichever of a table's keywords stands here, and gives its entry. */
  oneOf<T>(table: Readonly<Record<string, T>>): T | undefined {
    return Object.entries(table).find(([words]) => this.keyword(...words.split(' ')))?.[1];
  }

  expect(token: string): void {
    if (!(/^\w/.test(token) ? this.keyword(token) : this.symbol(token))) this.expected(token);
  }

  /** A bare or double-quoted name. */
  name(what: string): string {
    const from = this.at;
    const name = this.quoted('"') ?? this.match(WORD) ?? this.expected(what);
    return name || this.fail('A name cannot be empty.', from);
  }

  /** One or more items with commas between them. */
  list<T>(item: () => T): T[] {
    const items = [item()];
    while (this.symbol(',')) items.push(item());
    return items;
  }

  number(): number | undefined {
    const text = this.match(NUMBER);
    return text === undefined ? undefined : Number.parseFloat(text);
  }

  quoted(quote: string): string | undefined {
    return this.delimited(quote)?.replace(/\\(["'\\n])/g, (_, c) => (c === 'n' ? '\n' : c));
  }

  /** `/pattern/`, which may match anywhere in a value. */
  regex(): TextFilter {
    const from = this.at;
    const pattern = this.delimited('/') ?? this.expected('a regular expression such as /^web/');
    try {
      return compileRegex(pattern, { anchored: false, dotAll: false });
    } catch (error) {
      if (!(error instanceof FerulaError)) throw error;
      return this.fail(`This is an ${error.message}.`, from);
    }
  }

  expected(what: string, remedy = ''): never {
    const token = this.peek(ANY_TOKEN);
    const found = token === undefined ? 'the statement ended' : `found ${token}`;
    return this.fail(`Expected ${what}, but ${found}. ${remedy}`.trim());
  }

  /** Blames the next token, or all that was read since `from`. */
  fail(message: string, from = this.at): never {
    const to = from < this.at ? this.previousEnd : from + (this.peek(ANY_TOKEN)?.length ?? 0);
    const lines = this.text.slice(0, from).split('\n');
    const position = `Line ${lines.length}, column ${lines[lines.length - 1].length + 1}`;
    throw new FerulaError('input', `${position}: ${message}`, { span: { from, to } });
  }

  private delimited(mark: string): string | undefined {
    const { text, at } = this;
    if (text[at] !== mark) return undefined;
    let end = at + 1;
    while (end < text.length && text[end] !== mark) end += text[end] === '\\' ? 2 : 1;
    if (end >= text.length) this.fail(`This ${mark} is never closed.`);
    this.moveTo(end + 1);
    return text.slice(at + 1, end);
  }

  private peek(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    return pattern.exec(this.text)?.[0];
  }

  private moveTo(end: number): void {
    this.at = this.previousEnd = end;
    this.at += this.peek(GAP)?.length ?? 0;
  }
}
