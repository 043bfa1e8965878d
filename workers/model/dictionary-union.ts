import { compareText } from './labels';

/** Merges two dictionaries, whose values ascend, in as many pieces as the caller likes. */
export class DictionaryUnion {
  readonly values: string[] = [];
  /** For each of the two, what its codes become. */
  readonly renumbered: readonly [Uint32Array, Uint32Array];
  private leftAt = 0;
  private rightAt = 0;

  constructor(
    private readonly left: readonly string[],
    private readonly right: readonly string[],
  ) {
    this.renumbered = [new Uint32Array(left.length), new Uint32Array(right.length)];
  }

  get isWhole(): boolean {
    return this.leftAt === this.left.length && this.rightAt === this.right.length;
  }

  /** Adds at most that many values, and tells how many it added. */
  advance(most = this.left.length + this.right.length): number {
    const { left, right, values } = this;
    const [leftCodes, rightCodes] = this.renumbered;
    let { leftAt: i, rightAt: j } = this;
    let added = 0;
    for (; added < most && (i < left.length || j < right.length); added++) {
      let order = i === left.length ? 1 : j === right.length ? -1 : 0;
      if (order === 0 && left[i] !== right[j]) order = compareText(left[i], right[j]);
      const code = values.push(order <= 0 ? left[i] : right[j]) - 1;
      if (order <= 0) leftCodes[i++] = code;
      if (order >= 0) rightCodes[j++] = code;
    }
    this.leftAt = i;
    this.rightAt = j;
    return added;
  }
}
