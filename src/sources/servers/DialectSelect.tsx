import { DIALECT_VERSIONS, LATEST_VERSION } from '../../../workers/promql/public';
import { Select } from '../../ui/fields';

interface DialectSelectProps {
  label: string;
  /** Undefined leaves the choice to `fallback`. */
  value: string | undefined;
  /** What applies when nothing is chosen. */
  fallback?: string;
  onChange: (dialect: string | undefined) => void;
}

export function DialectSelect(props: DialectSelectProps) {
  const options = () => [
    { value: '', label: props.fallback ?? `Prometheus ${LATEST_VERSION} (default)` },
    ...[...new Set([...DIALECT_VERSIONS, props.value ?? LATEST_VERSION])].map((value) => ({
      value,
      label: `Prometheus ${value}`,
    })),
  ];
  return (
    <Select
      label={props.label}
      value={props.value ?? ''}
      options={options()}
      onChange={(value) => props.onChange(value || undefined)}
    />
  );
}
