import { PbfReader, PbfWriter } from 'pbf';
import snappy from 'snappyjs';
import { FerulaError } from '../../model/errors';

/** The most that one message may take once decompressed, unless the caller sets a limit. */
export const MAX_MESSAGE_BYTES = 256 * 2 ** 20;

const LENGTH_DELIMITED = 2;

/** Builds a body as remote write and remote read carry it: protobuf in one snappy block. */
export function encodeBody(write: (pbf: PbfWriter) => void): Uint8Array<ArrayBuffer> {
  const pbf = new PbfWriter();
  write(pbf);
  return snappy.compress(new Uint8Array(pbf.finish()));
}

/** Calls `read` for each top-level field. The stated size is checked before any memory is taken. */
export function decodeBody(
  body: Uint8Array,
  maxBytes: number,
  read: (field: number, pbf: PbfReader) => void,
): void {
  try {
    const size = new PbfReader(body).readVarint();
    if (size > maxBytes) {
      throw new FerulaError(
        'limit',
        `The message would take ${size} bytes once decompressed, and the limit is ${maxBytes}. Send fewer samples at a time.`,
      );
    }
    const pbf = new PbfReader(snappy.uncompress(body, maxBytes));
    readFields(pbf, pbf.length, (field) => read(field, pbf));
  } catch (error) {
    if (error instanceof FerulaError) throw error;
    throw malformed('it is not protobuf compressed as one snappy block');
  }
}

export function writeMessage(pbf: PbfWriter, field: number, write: () => void): void {
  pbf.writeMessage(field, write, undefined);
}

/** Reads the embedded message at the reader's position. Fields that `read` leaves are skipped. */
export function readMessage(pbf: PbfReader, read: (field: number) => void): void {
  if (pbf.type !== LENGTH_DELIMITED) throw malformed('a field has the wrong type');
  readFields(pbf, pbf.readVarint() + pbf.pos, read);
}

/** How many bytes the field at the reader's position takes. Does not move the reader. */
export function lengthAhead(pbf: PbfReader): number {
  if (pbf.type !== LENGTH_DELIMITED) return 1;
  const start = pbf.pos;
  const length = pbf.readVarint();
  pbf.pos = start;
  return length;
}

/** The library trusts lengths, so each one is held against the end of its message first. */
function readFields(pbf: PbfReader, end: number, read: (field: number) => void): void {
  for (let field = pbf.nextField(end); field !== 0; field = pbf.nextField(end)) {
    if (pbf.type === LENGTH_DELIMITED) {
      const start = pbf.pos;
      if (pbf.readVarint() + pbf.pos > end) throw malformed('it is cut short');
      pbf.pos = start;
    }
    read(field);
  }
  if (pbf.pos !== end) throw malformed('it is cut short');
}

export function malformed(cause: string): FerulaError {
  return new FerulaError('input', `The message cannot be read: ${cause}.`);
}
