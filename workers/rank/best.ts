/** The `limit` highest scores offered so far, in a heap with the weakest at its root. */
export class Best<T> {
  private readonly heap: { score: number; order: number; item: T }[] = [];
  private offered = 0;

  constructor(private readonly limit: number) {}

  /** `make` is called only if the score gets in. Of equal scores, the earlier stays. */
  offer(score: number, make: () => T): void {
    const { heap } = this;
    const full = heap.length === this.limit;
    if (full && score <= heap[0].score) return;
    const entry = { score, order: this.offered++, item: make() };
    let at = full ? 0 : heap.length;
    for (let child = 1; full && child < heap.length; at = child, child = 2 * at + 1) {
      if (child + 1 < heap.length && weakerFirst(heap[child + 1], heap[child]) < 0) child++;
      if (weakerFirst(entry, heap[child]) < 0) break;
      heap[at] = heap[child];
    }
    for (; at > 0 && weakerFirst(entry, heap[(at - 1) >> 1]) < 0; at = (at - 1) >> 1) {
      heap[at] = heap[(at - 1) >> 1];
    }
    heap[at] = entry;
  }

  /** Best first. */
  sorted(): T[] {
    return this.heap.toSorted((a, b) => weakerFirst(b, a)).map(({ item }) => item);
  }
}

function weakerFirst(a: { score: number; order: number }, b: typeof a): number {
  return a.score - b.score || b.order - a.order;
}
