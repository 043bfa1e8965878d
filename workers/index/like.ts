import { wordsOf } from './words';

const ANY_RUN = Symbol('%');
const ANY_ONE = Symbol('_');
type Piece = string | typeof ANY_RUN | typeof ANY_ONE;

function piecesOf(pattern: string): Piece[] {
  return (pattern.match(/\\[%_\\]|[^]/gu) ?? []).map((piece) => {
    if (piece === '%') return ANY_RUN;
    if (piece === '_') return ANY_ONE;
    return piece.length === 2 && piece[0] === '\\' ? piece[1] : piece;
  });
}

/** `LIKE`: the whole text fits, where `%` is any run, `_` one character and `\` escapes them. */
export function isLike(pattern: string): (text: string) => boolean {
  const pieces = piecesOf(pattern);
  return (text) => {
    const characters = [...text];
    // Only the latest `%` ever needs to take more, so no pattern backtracks exponentially.
    let run = -1;
    let runEnd = 0;
    let piece = 0;
    for (let at = 0; at < characters.length;) {
      if (pieces[piece] === ANY_RUN) [run, runEnd] = [piece++, at];
      else if (pieces[piece] === ANY_ONE || pieces[piece] === characters[at]) {
        piece++;
        at++;
      } else if (run < 0) return false;
      else [piece, at] = [run + 1, ++runEnd];
    }
    return pieces.slice(piece).every((rest) => rest === ANY_RUN);
  };
}

/** The words that every text like the pattern has: those that touch no wildcard. */
export function wholeWordsOfLike(pattern: string): string[] {
  const wildcard = '\uffff'; // counts as a letter, so it sticks to the words beside it
  const text = piecesOf(pattern).map((piece) => (typeof piece === 'string' ? piece : wildcard));
  return wordsOf(text.join('')).filter((word) => !word.includes(wildcard));
}
