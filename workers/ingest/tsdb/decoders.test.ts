import fc from 'fast-check';
import { expect, it } from 'vitest';
import { fileOfBytes } from '../open/seekable';
import { rethrowUnlessDamage } from './bytes';
import { readChunk } from './chunks';
import { visit } from './log';
import { readSamples } from './log-records';
import { LogSeries } from './log-series';
import { SampleBuffer } from './sample-buffer';
import { crc32c } from '../open/crc32';

/** Mostly small, so that counts and lengths are often believable, and sometimes as large as can be. */
const noise = fc
  .array(fc.oneof(fc.constantFrom(0, 0, 1, 2, 0x80, 0xff), fc.nat(255)), {
    maxLength: 300,
    size: 'max',
  })
  .map((bytes) => Uint8Array.from(bytes));

it('makes of any chunk either damage, or no more samples and buckets than it has bits', () => {
  let decoded = 0;
  const property = fc.property(
    fc.constantFrom(1, 2, 3),
    fc.nat(9),
    noise,
    (encoding, count, rest) => {
      const bytes = Uint8Array.of(0, count, ...rest);
      const out = new SampleBuffer();
      try {
        readChunk(encoding, bytes, 0, bytes.length, out);
      } catch (error) {
        return rethrowUnlessDamage(error);
      }
      const { times, histograms = [] } = out.samples();
      const buckets = histograms.flatMap((one) => [
        ...(one?.positive.counts ?? []),
        ...(one?.negative.counts ?? []),
      ]);
      expect(times.every((time, i) => Number.isSafeInteger(time) && !(time <= times[i - 1]))).toBe(
        true,
      );
      expect(times.length + buckets.length).toBeLessThanOrEqual(8 * bytes.length);
      decoded += Math.min(1, times.length);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 3000 });
  expect(decoded).toBeGreaterThan(300);
});

it('makes of any record under a sound checksum either damage or entries', async () => {
  const counts = { taken: 0, lost: 0 };
  const flags = fc.constantFrom(1, 1, 1, 1, 2, 4, 0x09, 0x11);
  const property = fc.asyncProperty(flags, fc.nat(13), noise, async (flag, type, rest) => {
    // A base reference and a base time of 0.
    const record = Uint8Array.of(
      type,
      ...Array<number>(type === 2 || type > 6 ? 16 : 0).fill(0),
      ...rest,
    );
    const page = Buffer.concat([Buffer.alloc(7, flag), record]);
    page.writeUInt16BE(record.length, 1);
    page.writeInt32BE(crc32c(record), 3);
    await visit(fileOfBytes('', Uint8Array.from(page)), 0, {
      wants: () => true,
      take(bytes, number) {
        new LogSeries().take(bytes, number);
        if (type === 2 || type > 6) readSamples(bytes, () => counts.taken++);
      },
      lose: () => counts.lost++,
      settle: async () => undefined,
    });
  });
  await fc.assert(property, { seed: 1, numRuns: 2000 });
  expect(Math.min(counts.taken, counts.lost)).toBeGreaterThan(500);
});
