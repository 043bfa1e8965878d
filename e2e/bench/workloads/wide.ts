import { seededRandom } from '../../../workers/model/random';
import type { Row } from './files';
import { INTERVAL, START, type Workload } from './workload';

const SERIES = 1_000_000;
const SAMPLES_EACH = 3;
const SITES = 500;

function* rows(): Generator<Row> {
  const random = seededRandom(3);
  for (let sample = 0; sample < SAMPLES_EACH; sample++) {
    for (let series = 0; series < SERIES; series++) {
      // An odd multiplier keeps the ids distinct, and puts them in no order.
      const client = (Math.imul(series, 0x9e3779b1) >>> 0).toString(16).padStart(8, '0');
      yield {
        measurement: 'probe',
        tags: { client: `client-${client}`, site: `site-${series % SITES}` },
        fields: [['rtt', (random() * 200).toFixed(2)]],
        time: START + sample * INTERVAL,
      };
    }
  }
}

/** A million short series, with one tag of 500 values and one that is unique. */
export const wide: Workload = {
  name: 'wide',
  rows,
  samples: SERIES * SAMPLES_EACH,
  queries: { selective: 'probe_rtt{site="site-123"}', 'avg by': 'avg by (site) (probe_rtt)' },
  repeats: 3,
  window: (repeat) => {
    const start = START + 1000 + repeat * 1000;
    return { start, end: start + (SAMPLES_EACH - 1) * INTERVAL, step: INTERVAL };
  },
};
