/** How many `--series-N` variables the theme has. */
export const PALETTE_SIZE = 10;
/** The last colours are duller, and are used only when the others are taken. */
const FIRST_CHOICES = 7;
const REMEMBERED_SERIES = 20_000;

export const colorVariable = (slot: number): string => `--series-${slot}`;

/** A place in the palette, or a CSS colour, which may use the theme's variables. */
export type Color = number | string;

export const cssColor = (color: Color): string =>
  typeof color === 'number' ? `var(${colorVariable(color)})` : color;

/**
 * Gives each series a place in the palette, and remembers it. The place comes from the series'
 * hash, so it also survives a reload; it moves on from there until no colour is used more than it must be.
 */
export class ColorMemory {
  private readonly slots = new Map<number, number>();

  assign(hashes: readonly number[]): number[] {
    if (this.slots.size > REMEMBERED_SERIES) this.slots.clear();
    const uses = new Array<number>(PALETTE_SIZE).fill(0);
    for (const hash of hashes) {
      const known = this.slots.get(hash);
      if (known === undefined) continue;
      // Two series that were never drawn together may have been given one colour.
      if (uses[known] > 0 && hashes.length <= PALETTE_SIZE) this.slots.delete(hash);
      else uses[known]++;
    }
    return hashes.map((hash) => {
      let slot = this.slots.get(hash);
      if (slot === undefined) {
        slot = leastUsed(uses, hash, Math.min(FIRST_CHOICES, hashes.length));
        uses[slot]++;
        this.slots.set(hash, slot);
      }
      return slot;
    });
  }
}

/** The palette's first colours are the furthest apart, so a few series choose among as few. */
function leastUsed(uses: number[], hash: number, choices: number): number {
  const fewest = Math.min(...uses);
  for (let i = 0; i < choices; i++) {
    const slot = (hash + i) % choices;
    if (uses[slot] === fewest) return slot;
  }
  return uses.indexOf(fewest);
}
