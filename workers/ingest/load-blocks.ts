import { isKind } from '../model/errors';
import { FileLog } from './file-log';
import type { Format, Reading } from './format';
import { isLoadHeader, LoadBlock } from './series-notation/load-block';
import { RepeatCount } from './series-notation/sequence';
import { attempt, LineFault, TextLineReader } from './text/line-reader';

/** The unit tells the command from a sample of a metric named `load`. */
const HEADER = /^\s*load(?:_with_nhcb)?\s+\d+[a-z]\w*\s*$/;
const OTHER_COMMAND = /^(?:eval\w*\s|clear$)/;

/** Reads the `load` blocks of a promqltest script, and passes over its other commands. */
export const loadBlocks: Format = (head) => {
  if (!head.lines.some((line) => HEADER.test(line))) return undefined;
  return async (source, reading) => {
    await source.ahead().readLines(new RepeatCounter(new FileLog()));
    await source.readLines(new ScriptReader(reading, source.yieldTurn));
    return 'promqltest';
  };
};

class RepeatCounter extends TextLineReader {
  private readonly repeats = new RepeatCount();

  protected readLine(text: string): void {
    if (!/^\s*#/.test(text)) this.repeats.add(text);
  }
}

class ScriptReader extends TextLineReader {
  /** A short line can hold millions of samples, so lines wait here for a time when pauses may come. */
  private readonly waiting: [line: number, text: string][] = [];
  private block: { series: LoadBlock; line: number; header: string } | undefined;
  private isInCommand = false;

  constructor(
    private readonly reading: Reading,
    private readonly yieldTurn: () => Promise<void>,
  ) {
    super(reading.log);
  }

  protected readLine(text: string): void {
    if (!/^\s*#/.test(text)) this.waiting.push([this.line, text.trim()]);
  }

  override async settle(final: boolean): Promise<void> {
    for (const [line, text] of this.waiting.splice(0)) {
      const isCommand = OTHER_COMMAND.test(text);
      const isHeader = this.block || this.isInCommand ? HEADER.test(text) : isLoadHeader(text);
      if (isCommand || isHeader) {
        await this.closeBlock();
        this.isInCommand = isCommand;
      }
      if (text === '') continue;
      if (this.isInCommand) this.log.notice('non-data-line', line);
      else this.attemptNotation(line, text, () => this.readNotation(line, text, isHeader));
      await this.yieldTurn();
    }
    if (final) await this.closeBlock();
  }

  private readNotation(line: number, text: string, isHeader: boolean): void {
    if (isHeader) this.block = { series: new LoadBlock(text), line, header: text };
    else if (this.block) this.block.series.add(text);
    else
      throw new LineFault(0, 'The line is in no block. Start one with a line such as "load 1m".');
  }

  private async closeBlock(): Promise<void> {
    const { block, reading } = this;
    this.block = undefined;
    if (!block) return;
    const loaded = this.attemptNotation(block.line, block.header, () => block.series.finish());
    for (const { labels, samples } of loaded ?? []) {
      reading.batcher.addSeries(reading.database, labels, samples, block.line + reading.lineBase);
      this.log.rows += samples.times.length;
      await this.yieldTurn();
    }
  }

  private attemptNotation<T>(line: number, text: string, read: () => T): T | undefined {
    return attempt(this.log, line, text, () => {
      try {
        return read();
      } catch (error) {
        throw isKind(error, 'input') ? new LineFault(0, error.message) : error;
      }
    });
  }
}
