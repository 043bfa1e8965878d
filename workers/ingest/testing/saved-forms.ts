import { gzipSync } from 'node:zlib';

/** One row whose tag has a character that only Windows-1252 puts at 0x80. */
const TEXT = 'café,price=5€ cups=2 1650000000\r\ncafé,price=5€ cups=3 1650000060\r\n';

export const SAVED_ROWS = { metric: 'café_cups', labels: { price: '5€' }, values: [2, 3] };

const utf8 = Buffer.from(TEXT);
const utf16 = Buffer.from(`\ufeff${TEXT}`, 'utf16le');

/** The same text as programs save it, with the encoding that a report should name. */
export const SAVED_FORMS: [name: string, encoding: string, bytes: Buffer][] = [
  ['a byte-order mark', 'UTF-8', Buffer.from(`\ufeff${TEXT}`)],
  ['UTF-16', 'UTF-16LE', utf16],
  ['UTF-16 without a mark', 'UTF-16LE', utf16.subarray(2)],
  ['big-endian UTF-16', 'UTF-16BE', Buffer.from(utf16).swap16()],
  ['Windows-1252', 'Windows-1252', Buffer.from(TEXT.replaceAll('€', '\x80'), 'latin1')],
  ['gzip', 'UTF-8', gzipSync(utf8)],
  ['gzip and a line end', 'UTF-8', Buffer.concat([gzipSync(utf8), Buffer.from('\n')])],
  ['gzip padded with zeros', 'UTF-8', Buffer.concat([gzipSync(utf8), Buffer.alloc(40_000)])],
  ['gzipped UTF-16', 'UTF-16LE', gzipSync(utf16)],
  [
    'gzip in members',
    'UTF-8',
    Buffer.concat([gzipSync(utf8.subarray(0, 4)), gzipSync(''), gzipSync(utf8.subarray(4))]),
  ],
];
