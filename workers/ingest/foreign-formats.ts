import { decodeUtf8 } from './text/decode';

const UNPACK = 'Unpack it and import the files in it.';
const DECOMPRESS = 'Decompress it first: only gzip and zstd are read.';
const WHOLE_BLOCK = 'Give the whole folder that it lies in.';
const AS_SADF = 'Record with "sar -o FILE", and convert that with "sadf -d FILE -- -A".';
const AS_CSV = 'Save it as CSV.';
const AS_TEXT = 'Import line protocol, Prometheus text, CSV or a saved query answer.';

/** Where a signature stands, its bytes in hexadecimal, what it marks, and the remedy. */
const SIGNATURES: readonly (readonly [number, string, string, string])[] = [
  [0, '504b0304', 'a workbook, a document or a damaged ZIP archive', 'Save a sheet as CSV.'],
  [0, 'd0cf11e0', 'an Excel workbook', AS_CSV],
  [257, '757374617200', 'a damaged tar archive', UNPACK],
  [257, '75737461722020', 'a damaged tar archive', UNPACK],
  [0, '377abcaf271c', 'a 7-Zip archive', UNPACK],
  [0, '526172211a07', 'a RAR archive', UNPACK],
  [0, 'fd377a585a00', 'xz data', DECOMPRESS],
  [4, '314159265359', 'bzip2 data', DECOMPRESS],
  [0, '04224d18', 'LZ4 data', DECOMPRESS],
  [0, '5041523115', 'a Parquet file', AS_CSV],
  [0, '53514c69746520666f726d6174203300', 'an SQLite database', AS_CSV],
  [0, '16d116d1', 'an InfluxDB TSM file', 'Convert it with "influx_inspect export".'],
  [0, '96d57521', 'a data file of sar', 'Convert it with "sadf -d FILE -- -A".'],
  [0, 'baaad700', 'a Prometheus block index', WHOLE_BLOCK],
  [0, '85bd40dd', 'Prometheus chunks', WHOLE_BLOCK],
  [0, '255044462d', 'a PDF document', AS_TEXT],
  [0, '89504e47', 'a PNG image', AS_TEXT],
  [0, 'ffd8ff', 'a JPEG image', AS_TEXT],
  [0, '7f454c46', 'a program', AS_TEXT],
];

const TEXT_KINDS: readonly (readonly [RegExp, string, string])[] = [
  [/^\s*<(?:!doctype html|html)/i, 'an HTML page', 'If it was downloaded, check the address.'],
  [/^\s*<[?\w]/, 'XML', AS_TEXT],
  [
    /^eval (?:instant|range) /m,
    'a promqltest script with no load block',
    'Run it with "ferula test".',
  ],
  [
    /^[^\s=,;{]+(?:[,;\t][^\n=,;\t]+)+\s*$/,
    'a table with a header and no rows',
    'Export it again.',
  ],
  [
    /^groups:/m,
    'a Prometheus rule file',
    'Drop it on the page, or give it to "ferula query" with --rules.',
  ],
  [/^\s*\[\[?[\w.]+\]\]?\s*$/m, 'a configuration file', AS_TEXT],
  [/^name: \S+\s*\ntime\s/m, 'a table from the influx shell', 'Query again with "-format csv".'],
  [
    /^Linux \S+ \(.*\)\s.*\(\d+ CPU\)/,
    'the text that sar, iostat, mpstat or pidstat prints',
    AS_SADF,
  ],
  [/^procs -+memory-+ /, 'the text that vmstat prints', AS_SADF],
  [
    /^CONTAINER(?: ID)? {2,}.*CPU %/m,
    'the table that "docker stats" prints',
    'Give it a --format of CSV or JSON, and add a time to each row.',
  ],
  [
    /^\| NVIDIA-SMI /m,
    'the table that nvidia-smi prints',
    'Run it with --query-gpu=timestamp,index,… --format=csv.',
  ],
  [
    /^\d{10,19},[a-z_]+,.*\n\d{10,19},/,
    "Telegraf's CSV, whose rows differ and have no header",
    'Have it write data_format = "influx".',
  ],
  [/^Result: .*\s+Table: keys/m, 'a table from "influx query"', 'Query again with --raw.'],
  [/ =>\s+\S+ @\[\d/, 'the text that "promtool query" prints', 'Query again with "-o json".'],
  [/^[\w.-]+;\S+ -?[\d.]+ \d{10}\s*$/m, 'Graphite plaintext with tags', AS_TEXT],
  [
    /^[\w.-]+(?:,\S+)?\t[\w.-]+=\S/,
    'line protocol with tabs',
    'Separate its sections with spaces.',
  ],
  [/^[\w.-]+:[\d.]+\|(?:c|g|ms)\b/m, 'StatsD', AS_TEXT],
  [/^(?:---\s*\n)?[\w-]+:(?: .*)?\r?\n\s*(?:- )?[\w-]+:/, 'YAML', AS_TEXT],
  [
    /^(?:[^\s=,;]+(?: [^\s=,;]+)*([,;\t])[^\n=]*\n)[^\n=]*\1/,
    'a table with no time column',
    'It needs a column of dates or of Unix times.',
  ],
];

const refusal = (kind: string, remedy: string): string => `It seems to be ${kind}. ${remedy}`;

/** Says what a file is, when its first bytes show that it is not text. */
export function explainBinary(start: Uint8Array): string | undefined {
  for (const [at, signature, kind, remedy] of SIGNATURES) {
    let i = 0;
    while (
      2 * i < signature.length &&
      start[at + i] === parseInt(signature.slice(2 * i, 2 * i + 2), 16)
    )
      i++;
    if (2 * i === signature.length) return refusal(kind, remedy);
  }
  const sample = start.subarray(0, 4096);
  const text = decodeUtf8(sample);
  if (/^[\t -~]{12,}[\r\n]/.test(text)) return undefined;
  const controls = text.match(/(?![\t\n\r])\p{Cc}/gu)?.length ?? 0;
  const isBinary = controls > 2 + sample.length / 20;
  return isBinary ? refusal('binary data, not text', AS_TEXT) : undefined;
}

/** Says what a text seems to be, once no reader has found a row in it. */
export function explainText(text: string): string | undefined {
  const start = text.slice(0, 2048);
  const [, kind, remedy] = TEXT_KINDS.find(([pattern]) => pattern.test(start)) ?? [];
  return kind && remedy && refusal(kind, remedy);
}
