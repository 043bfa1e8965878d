/** The values that one key may take. An end is open or closed; an infinite end is closed. */
export interface KeyRange {
  low: number;
  high: number;
  lowOpen?: boolean;
  highOpen?: boolean;
}

export const ANY_KEY: KeyRange = { low: -Infinity, high: Infinity };

/** What a condition can come to for the rows in a range. Neither, where no row can be. */
export interface Verdict {
  canBeTrue: boolean;
  canBeFalse: boolean;
}

export const EITHER: Verdict = { canBeTrue: true, canBeFalse: true };
export const ALWAYS: Verdict = { canBeTrue: true, canBeFalse: false };
export const NEVER: Verdict = { canBeTrue: false, canBeFalse: true };

export const both = (a: Verdict, b: Verdict): Verdict => ({
  canBeTrue: a.canBeTrue && b.canBeTrue,
  canBeFalse: a.canBeFalse || b.canBeFalse,
});

export const either = (a: Verdict, b: Verdict): Verdict => ({
  canBeTrue: a.canBeTrue || b.canBeTrue,
  canBeFalse: a.canBeFalse && b.canBeFalse,
});

export const opposite = ({ canBeTrue, canBeFalse }: Verdict): Verdict => ({
  canBeTrue: canBeFalse,
  canBeFalse: canBeTrue,
});

export function contains({ low, high, lowOpen, highOpen }: KeyRange, value: number): boolean {
  return (lowOpen ? value > low : value >= low) && (highOpen ? value < high : value <= high);
}
