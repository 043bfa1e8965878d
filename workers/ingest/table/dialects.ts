import { FerulaError } from '../../model/errors';
import type { ImportOptions } from '../../model/import-report';
import type { ColumnReport } from '../../model/table-report';
import { YEAR } from '../../model/time';
import { LineFault } from '../text/line-reader';
import { readCellDate } from './dates';
import { GPU_CELL, hasUnnumberedCards, isOfGpus, numberCards } from './gpu-cards';
import { isTimeName, isValue } from './layout';
import { withFirst } from './records';

/**
 * Turns one record into those of a common table. None means that it is no data. It is given the
 * records in order, and throws a `LineFault` for one that cannot be read.
 */
export type Rewrite = (cells: string[]) => string[][];

/** What a program's column is, whatever its cells look like. */
export interface Told extends Pick<ColumnReport, 'role' | 'note'> {
  /** What words stand for, in a column of numbers. */
  words?: Pick<ReadonlyMap<string, number>, 'get'>;
  /** Whether its metric is named by the `name` column. */
  isValue?: boolean;
}

/** Where one program's tables differ from a common one. */
interface Dialect {
  /** For records that need rewriting. `mark` fits the first line to read, and captures the delimiter. */
  records?: {
    mark: RegExp;
    /** Whether a table with that mark needs it at all. */
    fits?(head: string[][]): boolean;
    rewriter(head: string[][], options: ImportOptions): Rewrite;
  };
  /** Gives nothing for a header that is not the program's. */
  columns?(header: readonly string[]): ((name: string) => Told | undefined) | undefined;
}

const widthOf = (cells: readonly string[]): number => cells.findLastIndex(Boolean) + 1;

/** Fits a line that has all these cells, in any order, and captures the delimiter beside the first. */
function withCells(...[first, ...rest]: string[]): RegExp {
  const has = (name: string) => String.raw`(?=(?:.*[,;\t|])?[ "]*${name}[ "]*(?:[,;\t|]|$))`;
  const delimiter = String.raw`(?:.*(?=[,;\t|][ "]*${first})|[ "]*${first}[ "]*)([,;\t|])`;
  return new RegExp(`^${[first, ...rest].map(has).join('')}${delimiter}`);
}

const SADF_START = ['hostname', 'interval', 'timestamp'];

const sadf: Dialect = {
  records: {
    mark: withCells('# *hostname', 'interval', 'timestamp'),
    rewriter() {
      let header: string[] = [];
      let hasNfs = false;
      /** Where a spreadsheet has moved the columns that sadf writes first. */
      let moved: number[] | undefined;
      return (written) => {
        // What changes a file's delimiter may take a header for a comment, and leave it.
        let cells = written[0].includes(';interval;') ? written[0].split(';') : written;
        const isHeader = cells.includes('interval');
        if (isHeader) {
          cells = cells.map((name) => name.replace(/^# */, ''));
          const places = SADF_START.map((name) => cells.indexOf(name));
          moved = places.some((place, i) => place !== i) ? places : undefined;
        }
        if (moved) cells = withFirst(cells, moved);
        if (cells.some((cell) => /^(?:LINUX-RESTART|COM )/.test(cell))) return [];
        if (isHeader) {
          header = cells.slice(0, widthOf(cells));
          const names = header.map((name) => name.replace('[...]', ''));
          // NFS and TCP both have one. Later releases of sysstat give TCP's this name.
          const retrans = names.indexOf('retrans/s');
          if (names.includes('call/s')) hasNfs = true;
          else if (hasNfs && retrans >= 0) names[retrans] = 'retrseg/s';
          return [header.at(-1) === 'CPU*' ? [...names.slice(0, -1), 'CPU', 'intr/s'] : names];
        }
        if (/\d:\d\d/.test(cells[1])) {
          throw new LineFault(0, 'The cells are not in the order of their header.');
        }
        // A count of interrupts for all processors, which sadf numbers -1, and then for each.
        if (header.at(-1) === 'CPU*') {
          const [start, counts] = [cells.slice(0, 4), cells.slice(4, widthOf(cells))];
          return counts.map((count, i) => [...start, String(i - 1), count]);
        }
        if (widthOf(cells) <= header.length || !header.join().includes('[...]')) return [cells];
        throw new LineFault(0, 'The header does not name all the cells. Run sadf without -h.');
      };
    },
  },
  columns: (header) =>
    header.slice(0, 3).join() === SADF_START.join()
      ? (name) => (/^(?:[A-Z]{2,}|hostname)$/.test(name) ? { role: 'label' } : undefined)
      : undefined,
};

/** A day and a month, or as dool writes them, `Mar-09`. */
const DSTAT_TIME = /^(\d\d?|[a-z]{3})-(\d\d?) (\d\d?:\d\d:\d\d(?:\.\d+)?)$/i;

/** The text of `--top-cpu` and its kin. */
const TOP_PROCESS = /^(?:most expensive:)?(?:cpu|memory|(?:block )?i\/o) process$/;

const dstat: Dialect = {
  records: {
    mark: withCells('Cmdline:', 'Date:'),
    rewriter(_, options) {
      let [year, zone, latest] = [0, '', 0];
      /** How many of the two rows of the header are still to come. */
      let headerRows = 0;
      function withYear(cell: string): string {
        const [, first, second, clock] = DSTAT_TIME.exec(cell) ?? [];
        if (!first) return cell;
        const [day, month] = /\d/.test(first) ? [first, second] : [second, first];
        const position = readCellDate(`2000-${month}-${day}`)?.ymd;
        if (position === undefined) return cell;
        if (position < latest - YEAR / 2) year++;
        latest = position;
        return `${year}-${month}-${day} ${clock}${zone}`;
      }
      return (cells) => {
        if (cells.includes('Cmdline:')) {
          const date = cells.findLast((cell) => /^(?!.*dstat|.*dool).* \d+:\d\d/.test(cell)) ?? '';
          const [, day = '', zoneName = ''] = /^(.*) \S+:\d\d ?(.*)$/.exec(date) ?? [];
          year = Number(/\d{4}/.exec(day)?.[0]);
          latest = new Date(readCellDate(day)?.dmy ?? NaN).setUTCFullYear(2000);
          // One name cannot follow a change to summer time, so a zone that was given is better.
          const isUsable = !options.zone && readCellDate(`2000-01-01 0:00 ${zoneName}`);
          zone = isUsable ? ` ${zoneName}`.trimEnd() : '';
          headerRows = 2;
          return [];
        }
        if (cells.some((cell) => /^(?:Host|Author):$| CSV output$/i.test(cell))) return [];
        if (headerRows === 0) return [cells.map(withYear)];
        if (--headerRows > 0) return [];
        if (cells.some(isTimeName)) return [cells];
        throw new FerulaError('input', 'This output of dstat has no times. Run dstat with -t.');
      };
    },
  },
  columns: (header) =>
    header.some((name) => TOP_PROCESS.test(name))
      ? (name) =>
          TOP_PROCESS.test(name) ? { role: 'ignore', note: 'changes with each row' } : undefined
      : undefined,
};

const TELEGRAF_CAUSE =
  'The header describes only the first row, and this one has other columns. Have Telegraf write data_format = "influx".';

/** Refuses the rows that their header does not describe. `sizeOf` says how many columns a row fills. */
function telegrafRows(head: string[][], sizeOf: (cells: readonly string[]) => number): Rewrite {
  const [time, name, host] = ['timestamp', 'measurement', 'host'].map((column) =>
    head[0].indexOf(column),
  );
  const isRow = (cells: readonly string[]) => /^\d/.test(cells[time]);
  const first = head.find(isRow) ?? [];
  // A spreadsheet pads all rows to one width, but leaves their numbers where they were.
  const isShifted = (cells: readonly string[]) =>
    sizeOf(cells) > sizeOf(first) ||
    (sizeOf(cells) < sizeOf(first) && cells.some((cell, i) => isValue(cell) && !isValue(first[i])));
  const isFull = sizeOf(first) === sizeOf(head[0]);
  const differs = (cells: readonly string[]) =>
    (time === 0 && name === 1 && cells.length !== first.length) || (isFull && isShifted(cells));
  const hasMovedHost = (cells: readonly string[]) =>
    /^[a-z]/i.test(first[host] ?? '') &&
    isValue(cells[host] ?? '') &&
    cells.some((cell, i) => i !== host && cell === first[host]);
  const isOther = (cells: readonly string[]) =>
    isRow(cells) && cells[name] !== first[name] && (differs(cells) || hasMovedHost(cells));
  let isMixed = head.some(isOther);
  let size = sizeOf(first);
  let isUnderHeader = false;
  return (cells) => {
    // Each start of Telegraf adds a header, which describes the row under it.
    if (!isRow(cells)) isUnderHeader = cells[name] === 'measurement';
    else if (isUnderHeader) {
      first.splice(0, Infinity, ...cells);
      [size, isUnderHeader] = [sizeOf(cells), false];
    } else {
      isMixed ||= isOther(cells);
      const isOdd = isMixed
        ? cells[name] !== first[name] || sizeOf(cells) !== size
        : differs(cells);
      if (isOdd) throw new LineFault(0, TELEGRAF_CAUSE);
    }
    return [cells];
  };
}

const telegraf: Dialect = {
  records: {
    mark: /^[ "]*timestamp[ "]*([,;\t|])[ "]*measurement[ "]*\1/,
    rewriter: (head) => telegrafRows(head, widthOf),
  },
};

/** Once its columns have been moved, it takes Telegraf's usual tag to tell it from other tables. */
const movedTelegraf: Dialect = {
  records: {
    mark: withCells('timestamp', 'measurement', 'host'),
    rewriter: (head) => telegrafRows(head, (cells) => cells.filter(Boolean).length),
  },
};

/** Its cards are read some milliseconds apart, so that in one reading nothing shows them to be two. */
const nvidiaSmi: Dialect = {
  records: {
    mark: withCells('timestamp', GPU_CELL),
    fits: hasUnnumberedCards,
    rewriter: numberCards,
  },
  columns: (header) =>
    isOfGpus(header) ? (name) => (name === 'index' ? { role: 'label' } : undefined) : undefined,
};

const STATE: Told = {
  role: 'metric',
  note: 'on is 1 and off is 0',
  words: new Map(Object.entries({ on: 1, off: 0 })),
};

const homeAssistant: Dialect = {
  columns: (header) =>
    header.includes('entity_id') && header.includes('state')
      ? (name) => {
          if (name === 'state') return STATE;
          const isOtherTime = /^last_(?:changed|updated|reported)$/.test(name);
          return isOtherTime ? { role: 'ignore', note: 'a second time' } : undefined;
        }
      : undefined,
};

/** One sample a row, as VictoriaMetrics and k6 write them. */
const nameAndValue = (nameColumn: string, valueColumn: string): Dialect => ({
  columns: (header) =>
    header.includes(nameColumn) && header.includes(valueColumn)
      ? (name) => {
          if (name === valueColumn) return { role: 'metric', isValue: true };
          return { role: name === nameColumn ? 'name' : 'label' };
        }
      : undefined,
});

export const DIALECTS: readonly Dialect[] = [
  sadf,
  dstat,
  telegraf,
  movedTelegraf,
  nvidiaSmi,
  homeAssistant,
  nameAndValue('__name__', '__value__'),
  nameAndValue('metric_name', 'metric_value'),
];
