/** An hour of two services, scraped every 30 s. Times are in milliseconds. */
export const START = 1_700_000_040_000;
export const END = START + 3_600_000;

const SERIES: [selector: string, value: (scrape: number) => number][] = [
  ['requests_total{job="api",pod="a.1"}', (i) => 30 * i],
  ['requests_total{job="api",pod="a.2"}', (i) => 60 * i],
  ['requests_total{job="web",pod="w\\"1"}', (i) => 90 * i],
  ['memory_bytes{job="api",pod="a.1"}', (i) => 1024 + i],
  ['memory_bytes{job="api",pod="a.2"}', () => 3 * 1024 ** 2],
  ['healthy{job="api"}', (i) => Number(i < 60)],
  ['wait_bucket{le="0.5"}', () => 2],
  ['wait_bucket{le="10"}', () => 5],
  ['wait_bucket{le="2"}', () => 4],
  ['wait_bucket{le="+Inf"}', () => 5],
];

export const SHOP = `${SERIES.flatMap(([selector, value]) =>
  Array.from({ length: 121 }, (_, i) => `${selector} ${value(i)} ${START / 1000 + 30 * i}\n`),
).join('')}# EOF\n`;

/** A panel in the classic form. A text among the targets is an expression. */
export function panel(type: string, targets: (string | object)[], rest: object = {}) {
  return {
    type,
    title: type,
    targets: targets.map((target) => (typeof target === 'string' ? { expr: target } : target)),
    ...rest,
  };
}

export const queryVariable = (name: string, query: string, rest: object = {}) => ({
  type: 'query',
  name,
  query,
  ...rest,
});
