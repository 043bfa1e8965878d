// What the store and the backups in this folder were made from. None of them may ever change.
import { CUSTOM_SCHEMA, type Histogram } from '../../../model/histogram/histogram';
import type { Samples } from '../../../model/scan';

export const T = 1_700_000_000_000;

function samplesOf(length: number, valueAt: (i: number) => number): Samples {
  return {
    times: Float64Array.from({ length }, (_, i) => T + 15_000 * i + (i % 3)),
    values: Float64Array.from({ length }, (_, i) => valueAt(i)),
  };
}

const exponential: Histogram = {
  schema: 3,
  count: 12.5,
  sum: -0.25,
  zeroThreshold: 0.001,
  zeroCount: 2,
  positive: { indexes: [-2, 0, 7], counts: [1, 2.5, 3] },
  negative: { indexes: [4], counts: [4] },
  customValues: [],
  hint: 'gauge',
};

const custom: Histogram = {
  schema: CUSTOM_SCHEMA,
  count: 3,
  sum: 1.75,
  zeroThreshold: 0,
  zeroCount: 0,
  positive: { indexes: [0, 2], counts: [1, 2] },
  negative: { indexes: [], counts: [] },
  customValues: [0.1, 0.5],
  hint: 'unknown',
};

/** The database `series`, in fragments of 200 rows: a metric for each way of storing values. */
export const SERIES: Record<string, Samples> = {
  constant: samplesOf(300, () => 0.1),
  step: samplesOf(300, (i) => 5 + 2.5 * i),
  ramps: samplesOf(300, (i) => 15_000 * (i % 100)),
  runs: samplesOf(300, (i) => [3, 1, 4][Math.floor(i / 40) % 3]),
  decimals: samplesOf(300, (i) => ((i * 7919) % 1000) / 100),
  exceptions: samplesOf(300, (i) => [NaN, -0, Infinity, -Infinity][i - 50] ?? ((i * 37) % 91) / 10),
  resets: samplesOf(300, (i) => 1e6 * (i % 90) + (i % 7)),
  pages: samplesOf(300, (i) => 4096 * ((i * 31) % 57)),
  wide: samplesOf(100, (i) => ((i * 7919) % 101) * 2 ** 40 + i),
  raw: samplesOf(100, (i) => 1e30 / (7 + i)),
  marked: {
    ...samplesOf(4, (i) => (i === 0 ? 1 : 0)),
    stale: Uint8Array.of(0, 0, 0, 1),
    startTimes: Float64Array.of(T - 5000, T - 5000, 0, 0),
    histograms: [undefined, exponential, custom, undefined],
  },
};

export const METADATA = [{ metric: 'resets', type: 'counter', help: 'Starts over.', unit: '' }];

/** The rest is the database `prom`, in fragments of two rows. */
export const DECLARATIONS = `
  CREATE MEASUREMENT logs (site tag, code int default 200, message string)
    WITH PRIMARYKEY code SORTKEY time SHARDKEY site INDEXTYPE text INDEXLIST message
  CREATE MEASUREMENT ping WITH SHARDKEY site TYPE range`;

/** Each is an import of its own. The full backup came after these. */
export const IMPORTS = [
  `logs,site=oslo message="upstream timeout",code=504i ${T}
logs,site=oslo message="served" ${T + 1}
logs,site=oslo message="served again" ${T + 2}
logs,site=lima message="größer 磁盘" ${T + 3}
ping,site=oslo rtt=12u ${T}
ping,site=lima rtt=80u ${T}
ping,site=pune rtt=95u ${T}
fine,host=a load=1.5,up=true ${T}000001
fine,host=a load=2.5 ${T}000002
fine load=9 ${T}000003`,
  `ping,site=oslo rtt=13u ${T}`,
];

/** What only the increment and the store have. */
export const DELETED = 'ping_rtt{site="pune"}';
export const INSERTED = `ping,site=baku rtt=40u ${T}`;
