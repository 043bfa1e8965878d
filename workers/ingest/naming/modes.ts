import type { NamingRule } from '../../model/import-report';

interface FixedMode {
  rule: NamingRule;
  metric(measurement: string, field: string): string;
}

/** The ways to name a field that look at nothing but its name and its measurement's. */
export const FIXED_MODES = {
  plain: { rule: 'measurement-field', metric: (measurement, field) => `${measurement}_${field}` },
  measurement: { rule: 'as-written', metric: (measurement) => measurement },
  field: { rule: 'as-written', metric: (_, field) => field },
  none: { rule: 'as-written', metric: () => '' },
} satisfies Record<string, FixedMode>;

/** `auto` follows the conventions by which other tools write Prometheus data as rows. */
export type NamingMode = 'auto' | keyof typeof FIXED_MODES;

export function isNamingMode(text: string): text is NamingMode {
  return text === 'auto' || Object.hasOwn(FIXED_MODES, text);
}
