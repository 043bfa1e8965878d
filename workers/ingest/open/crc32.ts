/** The checksum of `bytes` from `start` to `end`, continued from that of the bytes before. Signed. */
type Crc = (bytes: Uint8Array, before?: number, start?: number, end?: number) => number;

function crcWith(polynomial: number): Crc {
  /** Four tables of 256, for four bytes at a step. */
  const tables = new Int32Array(1024);
  for (let byte = 0; byte < 256; byte++) {
    let crc = byte;
    for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? polynomial ^ (crc >>> 1) : crc >>> 1;
    tables[byte] = crc;
  }
  for (let i = 256; i < 1024; i++) {
    tables[i] = tables[tables[i - 256] & 0xff] ^ (tables[i - 256] >>> 8);
  }
  return (bytes, before = 0, start = 0, end = bytes.length) => {
    let crc = ~before;
    let at = start;
    for (; at + 4 <= end; at += 4) {
      crc =
        tables[768 + ((crc & 0xff) ^ bytes[at])] ^
        tables[512 + (((crc >>> 8) & 0xff) ^ bytes[at + 1])] ^
        tables[256 + (((crc >>> 16) & 0xff) ^ bytes[at + 2])] ^
        tables[(crc >>> 24) ^ bytes[at + 3]];
    }
    for (; at < end; at++) crc = tables[(crc ^ bytes[at]) & 0xff] ^ (crc >>> 8);
    return ~crc;
  };
}

/** That of gzip and zip. */
export const crc32 = crcWith(0xedb88320);

/** Castagnoli's, which Prometheus uses. */
export const crc32c = crcWith(0x82f63b78);
