import type { ImportOptions, Naming, Precision } from '../../../workers/model/import-report';
import { Select, TextField, type Option } from '../../ui/fields';

const PRECISIONS: Option<Precision | ''>[] = [
  { value: '', label: 'Detect' },
  { value: 'ns', label: 'Nanoseconds' },
  { value: 'us', label: 'Microseconds' },
  { value: 'ms', label: 'Milliseconds' },
  { value: 's', label: 'Seconds' },
  { value: 'm', label: 'Minutes' },
  { value: 'h', label: 'Hours' },
];

const NAMINGS: Option<Naming>[] = [
  { value: 'auto', label: 'Prometheus conventions' },
  { value: 'plain', label: 'Always measurement_field' },
];

/** The choices that any import has. */
export function OptionFields(props: {
  options: ImportOptions;
  onChange: (options: ImportOptions) => void;
}) {
  const change = (changes: ImportOptions) => props.onChange({ ...props.options, ...changes });
  return (
    <div class="import-options">
      <Select
        label="Precision"
        options={PRECISIONS}
        value={props.options.precision ?? ''}
        onChange={(precision) => change({ precision: precision || undefined })}
      />
      <Select
        label="Naming"
        options={NAMINGS}
        value={props.options.naming ?? 'auto'}
        onChange={(naming) => change({ naming })}
      />
      <TextField
        label="Database"
        placeholder="As the data says, or prom"
        value={props.options.db ?? ''}
        onCommit={(db) => change({ db: db.trim() || undefined })}
      />
    </div>
  );
}
