import type {
  ImportReport,
  MetricMapping,
  NameCollision,
  NamingRule,
} from '../../model/import-report';
import { formatLabels, labelValue, METRIC_NAME } from '../../model/labels';
import type { FieldName, RowBatch } from '../../model/rows';

const LISTED_MAPPINGS = 1000;
const LISTED_COLLISIONS = 100;

type Origin = NameCollision['sources'][number];
type Names = Pick<ImportReport, 'metricCount' | 'mappings' | 'mappingCount' | 'collisions'>;

/** Remembers how each field was named, for the report. */
export class NameLog {
  private readonly seen = new Set<string>();
  private readonly mappings: MetricMapping[] = [];
  private readonly firstOrigins = new Map<string, Origin>();
  private readonly collisions = new Map<string, NameCollision>();

  add({ database, measurement }: RowBatch, { name, type, labels }: FieldName, rule: NamingRule) {
    const key = JSON.stringify([database, measurement, name, labels]);
    if (this.seen.has(key)) return;
    this.seen.add(key);
    if (this.mappings.length < LISTED_MAPPINGS) {
      const selector = labels && { selector: formatLabels(labels) };
      this.mappings.push({ database, measurement, field: name, type, ...selector, rule });
    }
    if (!labels) return;
    // The bounds of one histogram share a metric by design, and differ in a label.
    const isBound = Object.keys(labels).length > 1;
    const origin = { measurement, field: isBound ? '(bounds)' : name };
    this.addOrigin(database, labelValue(labels, METRIC_NAME), origin);
  }

  summary(): Names {
    return {
      metricCount: this.firstOrigins.size,
      mappings: this.mappings,
      mappingCount: this.seen.size,
      collisions: [...this.collisions.values()],
    };
  }

  private addOrigin(database: string, metric: string, origin: Origin): void {
    const key = JSON.stringify([database, metric]);
    const first = this.firstOrigins.get(key);
    if (!first) {
      this.firstOrigins.set(key, origin);
      return;
    }
    const sources = this.collisions.get(key)?.sources ?? [first];
    if (sources.length >= LISTED_COLLISIONS) return;
    const isSame = ({ measurement, field }: Origin): boolean =>
      measurement === origin.measurement && field === origin.field;
    if (sources.some(isSame)) return;
    sources.push(origin);
    if (this.collisions.size < LISTED_COLLISIONS) {
      const selector = formatLabels({ [METRIC_NAME]: metric });
      this.collisions.set(key, { database, selector, sources });
    }
  }
}
