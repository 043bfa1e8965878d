import type { NamingRule } from '../../model/import-report';
import { METRIC_NAME, type Labels } from '../../model/labels';
import type { FieldColumn, RowBatch } from '../../model/rows';
import { FIXED_MODES, metric, type FixedModeName, type NamingMode } from './modes';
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

function named(
  { measurement }: RowBatch,
  column: FieldColumn,
  mode: FixedModeName,
  rule: NamingRule = FIXED_MODES[mode].rule,
): Named {
  return { column, rule, labels: FIXED_MODES[mode].labels(measurement, column.name) };
}

/** Gives fields their PromQL names. It sees whole batches, so readers need know nothing of names. */
export class Namer {
  readonly log = new NameLog();
  /** Kept so that a flush in the middle of a histogram does not change its name. */
  private readonly evidence = new Map<string, Evidence>();

  name(batch: RowBatch, mode: NamingMode): RowBatch {
    const nameField: FieldNamer =
      mode === 'auto' ? this.byConvention(batch) : (column) => [named(batch, column, mode)];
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
        ([code, part]): Named[] => {
          if (code === 0) return byMeasurement(part);
          const suffix = part.name === 'value' ? '' : `_${part.name}`;
          return [
            { column: part, rule: 'name-tag', labels: metric(nameTag.values[code] + suffix) },
          ];
        },
      );
  }

  private byMeasurement(batch: RowBatch): FieldNamer {
    const isVersion2 = TELEGRAF_V2_MEASUREMENTS.includes(batch.measurement);
    const evidence = isVersion2 ? undefined : this.weigh(batch);
    const hasBounds = evidence && (evidence.infinity || (evidence.totals && !evidence.foreign));
    const splitBound = hasBounds ? boundSplitter(batch, evidence) : undefined;
    return (column) => {
      const field = column.name;
      if (field === 'value') return [named(batch, column, 'measurement', 'value-field')];
      if (isVersion2) return [named(batch, column, 'field', 'telegraf-v2')];
      if (isTypeName(field) && !evidence?.foreign) {
        return [named(batch, column, 'measurement', 'telegraf-v1')];
      }
      if (splitBound && isBound(field)) {
        return [...splitBound(column)].map(([kind, part]) =>
          named(batch, part, kind === BUCKET ? 'bucket' : 'quantile'),
        );
      }
      return [named(batch, column, 'plain')];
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
