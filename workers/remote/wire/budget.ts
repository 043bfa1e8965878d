import { formatCount } from '../../model/counts';
import { FerulaError } from '../../model/errors';

const REQUEST_LIMITS = {
  series: 250_000,
  samples: 5_000_000,
  labels: 5_000_000,
  'characters of labels and metadata': 256_000_000,
  queries: 1000,
  matchers: 100_000,
};

type Item = keyof typeof REQUEST_LIMITS;

/**
 * Counts what a request holds while it is decoded. Two bytes make an empty series and snappy packs
 * them twentyfold, so a limit on bytes alone does not bound the memory that decoding takes.
 */
export class Budget {
  private readonly left = { ...REQUEST_LIMITS };

  spend(item: Item, count = 1): void {
    if ((this.left[item] -= count) >= 0) return;
    throw new FerulaError(
      'limit',
      `The request holds more than the limit of ${formatCount(REQUEST_LIMITS[item])} ${item}. Send fewer at a time.`,
    );
  }
}
