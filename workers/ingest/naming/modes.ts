import type { NamingRule } from '../../model/import-report';
import { labelsKey, METRIC_NAME, type Labels } from '../../model/labels';
import type { FieldName, RowBatch } from '../../model/rows';

interface FixedMode {
  rule: NamingRule;
  labels(measurement: string, field: string): Labels;
}

export const metric = (name: string, more?: Labels): Labels => ({ [METRIC_NAME]: name, ...more });

/** The ways to name a field that look at nothing but its name and its measurement's. */
export const FIXED_MODES = {
  plain: { rule: 'measurement-field', labels: (name, field) => metric(`${name}_${field}`) },
  measurement: { rule: 'as-written', labels: (name) => metric(name) },
  field: { rule: 'as-written', labels: (_, field) => metric(field) },
  bucket: { rule: 'telegraf-v1', labels: (name, le) => metric(`${name}_bucket`, { le }) },
  quantile: { rule: 'telegraf-v1', labels: (name, quantile) => metric(name, { quantile }) },
  none: { rule: 'as-written', labels: () => ({}) },
} satisfies Record<string, FixedMode>;

export type FixedModeName = keyof typeof FIXED_MODES;

/** `auto` follows the conventions by which other tools write Prometheus data as rows. */
export type NamingMode = 'auto' | FixedModeName;

export function isNamingMode(text: string): text is NamingMode {
  return text === 'auto' || Object.hasOwn(FIXED_MODES, text);
}

/** The mode that gives a field the name that it has. Only a `__name__` tag needs `auto`. */
export function modeOf({ measurement }: RowBatch, { name, labels = {} }: FieldName): NamingMode {
  const gives = (mode: FixedModeName) =>
    labelsKey(FIXED_MODES[mode].labels(measurement, name)) === labelsKey(labels);
  return (Object.keys(FIXED_MODES) as FixedModeName[]).find(gives) ?? 'auto';
}
