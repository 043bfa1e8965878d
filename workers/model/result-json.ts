import { toEnvelope } from './envelope';
import type { Result } from './result';

const PIECE_LENGTH = 1 << 16;

/**
 * The envelope's text in pieces: a large answer would not fit in one string. `lead` goes before
 * each series.
 */
export function* resultJson(result: Result, lead = ''): Generator<string> {
  if (result.type === 'scalar' || result.type === 'string') {
    yield JSON.stringify(toEnvelope(result));
    return;
  }
  const frame = JSON.stringify(toEnvelope({ ...result, series: [] }));
  const inside = frame.indexOf('[]') + 1;
  let piece = frame.slice(0, inside);
  for (const [i, one] of result.series.entries()) {
    const [json] = toEnvelope({ ...result, series: [one] }).data.result;
    piece += (i > 0 ? ',' : '') + lead + JSON.stringify(json);
    if (piece.length < PIECE_LENGTH) continue;
    yield piece;
    piece = '';
  }
  yield piece + frame.slice(inside);
}
