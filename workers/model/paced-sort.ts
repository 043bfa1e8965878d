import type { Pacer } from './task';

type Compare = (a: number, b: number) => number;

/** Items merged between two chances to pause, and the work of each. */
const STRETCH = 1024;
const WORK_PER_ITEM = 8;

/**
 * Orders the numbers 0 to `count`, keeping ties as they are. It is a merge sort that can pause,
 * which the built-in sort cannot, and it takes one comparison an item when they are in order.
 */
export async function sortedOrder(pacer: Pacer, count: number, compare: Compare) {
  let items = new Uint32Array(count);
  let ordered = true;
  await pacer.inChunks(count, WORK_PER_ITEM, (from, to) => {
    for (let item = from; item < to; item++) {
      items[item] = item;
      ordered &&= item === 0 || compare(item - 1, item) <= 0;
    }
  });
  if (ordered) return items;

  let merged = new Uint32Array(count);
  for (let width = 1; width < count; width *= 2) {
    const pass = new MergePass(items, merged, width, compare);
    for (let done = 0; done < count; done += STRETCH) {
      pass.fill(done, Math.min(count, done + STRETCH));
      if (pacer.spend(STRETCH * WORK_PER_ITEM)) await pacer.pause();
    }
    [items, merged] = [merged, items];
  }
  return items;
}

/** Merges each pair of sorted runs of one width, a stretch of the output at a time. */
class MergePass {
  private left = 0;
  private right = 0;
  private middle = 0;
  private end = 0;

  constructor(
    private readonly input: Uint32Array,
    private readonly output: Uint32Array,
    private readonly width: number,
    private readonly compare: Compare,
  ) {}

  fill(from: number, to: number): void {
    const { input, output, width, compare } = this;
    for (let place = from; place < to; place++) {
      if (place === this.end) {
        this.left = place;
        this.right = this.middle = Math.min(input.length, place + width);
        this.end = Math.min(input.length, place + 2 * width);
      }
      const takesLeft =
        this.right === this.end ||
        (this.left < this.middle && compare(input[this.left], input[this.right]) <= 0);
      output[place] = input[takesLeft ? this.left++ : this.right++];
    }
  }
}
