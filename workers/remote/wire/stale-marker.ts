import type { PbfReader, PbfWriter } from 'pbf';

// A staleness marker is one particular NaN. An engine may rewrite a NaN's payload whenever it
// passes through a number, so markers go to and from the wire as two 32-bit halves.
const STALE_LOW = 2;
const STALE_HIGH = 0x7ff00000;
const FIXED_64 = 1;

export function writeStaleMarker(pbf: PbfWriter, field: number): void {
  pbf.writeTag(field, FIXED_64);
  pbf.writeFixed32(STALE_LOW);
  pbf.writeFixed32(STALE_HIGH);
}

/** Whether the double at the reader's position is a marker. Does not move the reader. */
export function atStaleMarker({ dataView, pos }: PbfReader): boolean {
  return (
    dataView.getUint32(pos, true) === STALE_LOW && dataView.getUint32(pos + 4, true) === STALE_HIGH
  );
}
