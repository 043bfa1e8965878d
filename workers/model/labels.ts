/** A series' identity. No value is empty: an empty label and an absent one are the same. */
export type Labels = Readonly<Record<string, string>>;

export const METRIC_NAME = '__name__';

/** Reads a label, or '' when absent. Safe for names such as `constructor`. */
export function labelValue(labels: Labels, name: string): string {
  return Object.hasOwn(labels, name) ? labels[name] : '';
}

/** Writes a label; an empty value is skipped. Safe for the name `__proto__`. */
export function putLabel(labels: Record<string, string>, name: string, value: string): void {
  if (value === '') return;
  if (name !== '__proto__') labels[name] = value;
  else {
    const property = { value, enumerable: true, writable: true, configurable: true };
    Object.defineProperty(labels, name, property);
  }
}

/** Orders text by its UTF-8 bytes, as Prometheus does; `<` differs above U+FFFF. */
export function compareText(a: string, b: string): number {
  const shared = Math.min(a.length, b.length);
  for (let i = 0; i < shared; i++) {
    const x = a.charCodeAt(i);
    const y = b.charCodeAt(i);
    if (x !== y) return x < 0xd800 || y < 0xd800 ? x - y : surrogatesLast(x) - surrogatesLast(y);
  }
  return a.length - b.length;
}

function surrogatesLast(unit: number): number {
  return unit < 0xe000 ? unit + 0x2000 : unit - 0x800;
}

export function sortedNames(labels: Labels): string[] {
  return Object.keys(labels).sort(compareText);
}

/** Prometheus's order of series. Sorts the names on each call. */
export function compareLabels(a: Labels, b: Labels): number {
  const left = sortedNames(a);
  const right = sortedNames(b);
  for (let i = 0; i < left.length && i < right.length; i++) {
    const order = compareText(left[i], right[i]) || compareText(a[left[i]], b[right[i]]);
    if (order !== 0) return order;
  }
  return left.length - right.length;
}

/** A string that is equal exactly when the labels are, for use as a map key. */
export function labelsKey(labels: Labels): string {
  let key = '';
  for (const name of Object.keys(labels).sort()) {
    key += `${name.length}:${name}${labels[name].length}:${labels[name]}`;
  }
  return key;
}

export const isPlainMetricName = (name: string): boolean => /^[a-zA-Z_:][\w:]*$/.test(name);
export const isPlainLabelName = (name: string): boolean => /^[a-zA-Z_]\w*$/.test(name);

/** Spells a series as a selector, quoting the names that need it: `up{job="a"}`. */
export function formatLabels(labels: Labels): string {
  const metric = labelValue(labels, METRIC_NAME);
  const pairs = sortedNames(labels)
    .filter((name) => name !== METRIC_NAME)
    .map((name) => {
      const key = isPlainLabelName(name) ? name : JSON.stringify(name);
      return `${key}=${JSON.stringify(labels[name])}`;
    });
  if (isPlainMetricName(metric)) return pairs.length ? `${metric}{${pairs.join(', ')}}` : metric;
  if (metric !== '') pairs.unshift(JSON.stringify(metric));
  return `{${pairs.join(', ')}}`;
}

export function withoutLabels(labels: Labels, names: readonly string[]): Labels {
  if (names.length === 0) return labels;
  return Object.fromEntries(Object.entries(labels).filter(([name]) => !names.includes(name)));
}
