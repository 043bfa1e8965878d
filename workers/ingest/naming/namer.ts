import type { NamingRule } from '../../model/import-report';
import { METRIC_NAME, type Labels } from '../../model/labels';
import type { FieldColumn, RowBatch } from '../../model/rows';
import { FIXED_MODES, type NamingMode } from './modes';
import { NameLog } from './name-log';
import { splitColumn } from './split-column';
import {
  boundSplitter,
  BUCKET,
  gatherEvidence,
  isBound,
  isTypeName,
  type Evidence,
} from './telegraf-v1';

const TELEGRAF_V2_MEASUREMENTS = ['prometheus', 'prometheus_remote_write'];

interface Named {
  column: FieldColumn;
  labels?: Labels;
  rule: NamingRule;
}

type FieldNamer = (column: FieldColumn) => Named[];

function named(column: FieldColumn, rule: NamingRule, metric: string, more?: Labels): Named {
  return { column, rule, labels: metric === '' ? {} : { [METRIC_NAME]: metric, ...more } };
}

/** Gives fields their PromQL names. It sees whole batches, so readers need know nothing of names. */
export class Namer {
  readonly log = new NameLog();
  /** Kept so that a flush in the middle of a histogram does not change its name. */
  private readonly evidence = new Map<string, Evidence>();

  name(batch: RowBatch, mode: NamingMode): RowBatch {
    const nameField = mode === 'auto' ? this.byConvention(batch) : byFixedMode(batch, mode);
    const fields = batch.fields
      .flatMap((column): Named[] =>
        column.type === 'string' ? [{ column, rule: 'text' }] : nameField(column),
      )
      .map(({ column, labels, rule }) => {
        const field = labels ? { ...column, labels } : column;
        this.log.add(batch, field, rule);
        return field;
      });
    return { ...batch, fields };
  }

  private byConvention(batch: RowBatch): FieldNamer {
    const byMeasurement = this.byMeasurement(batch);
    const nameTag = batch.tags.find((tag) => tag.name === METRIC_NAME);
    if (!nameTag) return byMeasurement;
    return (column) =>
      [...splitColumn(column, (row) => nameTag.codes[batch.tagSets[row]])].flatMap(
        ([code, part]) => {
          if (code === 0) return byMeasurement(part);
          const suffix = part.name === 'value' ? '' : `_${part.name}`;
          return named(part, 'name-tag', nameTag.values[code] + suffix);
        },
      );
  }

  private byMeasurement(batch: RowBatch): FieldNamer {
    const { measurement } = batch;
    const isVersion2 = TELEGRAF_V2_MEASUREMENTS.includes(measurement);
    const evidence = isVersion2 ? undefined : this.weigh(batch);
    const hasBounds = evidence && (evidence.infinity || (evidence.totals && !evidence.foreign));
    const splitBound = hasBounds ? boundSplitter(batch, evidence) : undefined;
    return (column) => {
      const field = column.name;
      if (field === 'value') return [named(column, 'value-field', measurement)];
      if (isVersion2) return [named(column, 'telegraf-v2', field)];
      if (isTypeName(field) && !evidence?.foreign) {
        return [named(column, 'telegraf-v1', measurement)];
      }
      if (splitBound && isBound(field)) {
        return [...splitBound(column)].map(([kind, part]) =>
          kind === BUCKET
            ? named(part, 'telegraf-v1', `${measurement}_bucket`, { le: field })
            : named(part, 'telegraf-v1', measurement, { quantile: field }),
        );
      }
      return [named(column, 'measurement-field', FIXED_MODES.plain.metric(measurement, field))];
    };
  }

  private weigh(batch: RowBatch): Evidence | undefined {
    const fields = batch.fields.filter(({ type }) => type !== 'string').map(({ name }) => name);
    if (!fields.some((field) => isTypeName(field) || isBound(field))) return undefined;
    const key = JSON.stringify([batch.database, batch.measurement]);
    const evidence = gatherEvidence(fields, this.evidence.get(key));
    this.evidence.set(key, evidence);
    return evidence;
  }
}

function byFixedMode(batch: RowBatch, mode: keyof typeof FIXED_MODES): FieldNamer {
  const { rule, metric } = FIXED_MODES[mode];
  return (column) => [named(column, rule, metric(batch.measurement, column.name))];
}
