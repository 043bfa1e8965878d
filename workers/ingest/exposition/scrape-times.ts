import type { NoticeKind } from '../../model/import-report';
import type { Reading } from '../format';
import { TimeReader, type Stamp } from '../table/times';
import { HttpHeaders } from '../text/http-headers';

/** As `date +%s` prints it, or with `%3N`, `%N` or `.%N`. */
const COUNT = /^[1-4]\d{9}(?:(?:\d{3}){1,3}|\.\d+)?$/;
const CLOCK = /\d:\d\d|^\d{8}T\d{6}/;
const DATE_HEADER = /^date:\s*(.*)/i;
const LATE_STATUS = /HTTP\/\d(?:\.\d)? \d{3}[ a-z]*$/i;
/** As in `echo "=== $(date) ==="`. */
const FRAME = /^(?:[-=*#>]{2,}|\[)\s*|\s*(?:[-=*#<]{2,}|(?<!\[\w+\/\w+)\])$/g;
const IN_A_NAME =
  /(?<!\d)(?:(20\d\d)-?(\d\d)-?(\d\d)[T_ -]?(\d\d)[-:._]?(\d\d)(?:[-:._]?(\d\d))?(Z|\+\d\d:?\d\d)?|(1\d{9}(?:\d{3})?))(?!\d)/gi;

/** How the months start in the languages that `date` is most often run in. */
const MONTHS = Object.entries({
  jan: /^(?:j[aä]n|ene|gen|sty|янв)/,
  feb: /^(?:f[eé][bv]|lut|фев)/,
  mar: /^(?:m[aä]r|mrt|мар)/,
  apr: /^(?:a[pvb]r|kwi|апр)/,
  may: /^(?:ma[yigj]|mei|ма[йя])/,
  jun: /^(?:jun|juin|giu|cze|июн)/,
  jul: /^(?:jul|juil|lug|lip|июл)/,
  aug: /^(?:aug|aoû|ago|sie|авг)/,
  sep: /^(?:se[pt]|wrz|сен)/,
  oct: /^(?:o[cktu]t|paź|окт)/,
  nov: /^(?:nov|lis|ноя)/,
  dec: /^(?:d[eéi][cz]|gru|дек)/,
});

/** `date` starts with the weekday, but in East Asia puts it after the day. */
function inEnglish(date: string): string {
  return date
    .toLowerCase()
    .replace(/\s+/g, ' ')
    .replace(/^\p{L}+[.,]*\s+|\s(?:\S曜日|星期\S)/u, '')
    .replace(/\p{L}{3,}/u, (word) => MONTHS.find(([, start]) => start.test(word))?.[0] ?? word);
}

/**
 * A scrape holds no times. People who save scrapes leave them in the lines between, as `curl -i` and
 * `date` print them, or in the file's name.
 */
export class ScrapeTimes {
  readonly headers = new HttpHeaders();
  private readonly times: TimeReader;
  private stamp: Stamp | undefined;
  private notice: NoticeKind | undefined;

  constructor(private readonly reading: Reading) {
    this.times = new TimeReader({ order: reading.options.dateOrder, zone: reading.options.zone });
    for (const match of reading.fileName.matchAll(IN_A_NAME)) {
      const [, year, month, day, hour, minute, second = '00', zone = '', count] = match;
      const text = count ?? `${year}-${month}-${day} ${hour}:${minute}:${second}${zone}`;
      if (this.take(text)) this.notice = 'time-from-name';
    }
  }

  /** Returns whether the line is a header or a time, and so no sample. */
  read(written: string, line: number): boolean {
    // `curl -v` marks the headers that it receives.
    const text = written.replace(/^< /, '');
    if (!this.headers.takes(text)) {
      // What came before had no line end, and is a bad line.
      this.headers.isInBlock = LATE_STATUS.test(text.slice(-80));
      return this.readTime(text);
    }
    this.reading.log.notice('http-header', line);
    this.readTime(DATE_HEADER.exec(text)?.[1] ?? '');
    return true;
  }

  readTime(written: string): boolean {
    if (written.length > 120) return false;
    const text = written.replace(FRAME, '');
    if (!(COUNT.test(text) || CLOCK.test(text))) return false;
    return this.take(text) || this.take(inEnglish(text));
  }

  /** For a row that has no time of its own. */
  stampFor(line: number): Stamp | undefined {
    if (this.notice) this.reading.log.notice(this.notice, line);
    if (this.stamp?.notice) this.reading.log.notice(this.stamp.notice, line);
    return this.stamp;
  }

  private take(text: string): boolean {
    const stamp = this.times.read(text);
    if (typeof stamp === 'string') return false;
    // The unit is not that of the file's own timestamps.
    [this.stamp, this.notice] = [{ ...stamp, unit: undefined }, undefined];
    return true;
  }
}
