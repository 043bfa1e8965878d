import { FerulaError } from '../../model/errors';

/** Refuses a piece of a line. Whoever reads the lines adds the line's number. */
export function refuse(piece: string, problem: string): never {
  const shown = piece.length > 60 ? `${piece.slice(0, 60)}…` : piece;
  throw new FerulaError('input', `Cannot read "${shown}": ${problem}.`);
}
