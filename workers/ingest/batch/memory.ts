/** Below this many entries, arrays simply double. */
const ESTIMATED_FROM = 4096;
const LARGEST_LEAP = 64;

/** Counts what the builders of one flush hold, and sizes their arrays. */
export class Memory {
  bytes = 0;
  /** How many times its present size all this is expected to reach before the flush. */
  outlook = 1;

  /**
   * The new length for an array that must hold `needed` entries. Going straight to the length that
   * it will end with spares copies, and a wrong guess costs little: pages never written take no memory.
   */
  roomFor(needed: number): number {
    const leap = needed < ESTIMATED_FROM ? 2 : Math.min(1.1 * this.outlook, LARGEST_LEAP);
    return Math.ceil(needed * Math.max(2, leap));
  }
}
