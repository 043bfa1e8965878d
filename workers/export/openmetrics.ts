import { MAX_TIME } from '../ingest/scan/timestamp';
import {
  compareText,
  isPlainLabelName,
  isPlainMetricName,
  labelValue,
  METRIC_NAME,
  sortedNames,
  type Labels,
} from '../model/labels';
import { declarations } from '../model/metric-kind';
import { formatValue } from '../model/numbers';
import type { Samples } from '../model/scan';
import type { MetricMetadata } from '../model/source';
import type { Output } from './output';

const escape = (text: string): string => text.replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n');
const quote = (text: string): string => `"${escape(text)}"`;

/** Writes series as OpenMetrics. Give it metrics in the order of `inFamilies`, then `finish`. */
export class OpenMetricsWriter {
  private readonly declarationOf: ReturnType<typeof declarations>;
  private family: string | undefined;

  constructor(
    private readonly output: Output,
    metadata: readonly MetricMetadata[],
  ) {
    this.declarationOf = declarations(metadata);
  }

  /** The format wants the metrics of a family side by side. */
  inFamilies(metrics: readonly string[]): string[] {
    return metrics.toSorted((a, b) => compareText(this.familyOf(a), this.familyOf(b)));
  }

  async write(labels: Labels, samples: Samples): Promise<void> {
    const { output } = this;
    const { times, values } = samples;
    const series = spellSeries(labels);
    // The format has no escape for a carriage return, and here that ends a line.
    if (series.includes('\r')) return output.omit('unwritable', times.length);
    this.describe(this.familyOf(labelValue(labels, METRIC_NAME)));
    for (let i = 0; i < times.length; i++) {
      if (Math.abs(times[i]) > MAX_TIME) output.omit('unwritable');
      else if (output.admits(samples, i)) {
        // The point marks the time as seconds, however small it is.
        output.line(`${series} ${formatValue(values[i])} ${(times[i] / 1000).toFixed(3)}`, 1);
      }
      if (output.full) await output.flush();
    }
  }

  finish(): void {
    this.output.comment('# EOF');
  }

  private familyOf(metric: string): string {
    return this.declarationOf(metric)?.metric ?? metric;
  }

  private describe(family: string): void {
    const entry = family === this.family ? undefined : this.declarationOf(family);
    this.family = family;
    if (!entry) return;
    const { type, help, unit } = entry;
    const name = isPlainMetricName(family) ? family : quote(family);
    this.output.comment(`# TYPE ${name} ${type}`);
    if (unit && family.endsWith(`_${unit}`)) this.output.comment(`# UNIT ${name} ${unit}`);
    if (help) this.output.comment(`# HELP ${name} ${escape(help.replace(/\r\n?/g, '\n'))}`);
  }
}

function spellSeries(labels: Labels): string {
  const metric = labelValue(labels, METRIC_NAME);
  const pairs = sortedNames(labels)
    .filter((name) => name !== METRIC_NAME)
    .map((name) => `${isPlainLabelName(name) ? name : quote(name)}=${quote(labels[name])}`);
  if (isPlainMetricName(metric)) return pairs.length > 0 ? `${metric}{${pairs.join(',')}}` : metric;
  return `{${(metric === '' ? pairs : [quote(metric), ...pairs]).join(',')}}`;
}
