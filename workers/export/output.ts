import type { ExportReport, OmissionKind } from '../model/export-report';
import type { SampleValues } from '../model/scan';
import { Pacer, type Task } from '../model/task';

const CHUNK_CHARACTERS = 2 ** 18;

/** An export's text on its way to a stream, and the count of what went in and what could not. */
export class Output {
  readonly report: ExportReport = { lines: 0, values: 0, bytes: 0, omitted: {} };
  readonly pacer: Pacer;
  private readonly encoder = new TextEncoder();
  private text = '';

  constructor(
    private readonly writer: WritableStreamDefaultWriter<Uint8Array>,
    private readonly task: Task,
  ) {
    this.pacer = new Pacer(task.signal);
  }

  /** Time to `flush`. */
  get full(): boolean {
    return this.text.length >= CHUNK_CHARACTERS;
  }

  comment(text: string): void {
    this.text += `${text}\n`;
  }

  line(text: string, values: number): void {
    this.text += `${text}\n`;
    this.report.lines++;
    this.report.values += values;
  }

  omit(kind: OmissionKind, count = 1): void {
    if (count > 0) this.report.omitted[kind] = (this.report.omitted[kind] ?? 0) + count;
  }

  /** Whether a sample is a plain number. Counts what no text format carries. */
  admits({ stale, histograms, startTimes }: SampleValues, index: number): boolean {
    const kind = stale?.[index] ? 'staleness' : histograms?.[index] && 'histogram';
    if (kind) this.omit(kind);
    else if (startTimes?.[index]) this.omit('start-time');
    return !kind;
  }

  async flush(): Promise<void> {
    const bytes = this.encoder.encode(this.text);
    this.text = '';
    this.report.bytes += bytes.length;
    await this.writer.write(bytes);
    this.task.onProgress?.({ done: this.report.bytes, total: 0, rows: this.report.lines });
    if (this.pacer.due()) await this.pacer.pause();
  }
}
