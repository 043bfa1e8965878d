import { UNITS, type Unit } from '../../graph/units';
import { DISPLAY_MODES, type GraphView } from '../../graph/view';
import { Checkbox, Select, TextField, type Option } from '../../ui/fields';
import { Popover } from '../../ui/Popover';
import { Segmented } from '../../ui/Tabs';

const MODES = DISPLAY_MODES.map((value) => ({
  value,
  label: value[0].toUpperCase() + value.slice(1),
}));
const UNIT_OPTIONS: Option<Unit | ''>[] = [
  { value: '', label: 'Guess from the query' },
  ...Object.entries(UNITS).map(([value, { title }]) => ({ value: value as Unit, label: title })),
];

export function GraphControls(props: {
  view: GraphView;
  onChange: (change: Partial<GraphView>) => void;
}) {
  const hasAxis = () => props.view.mode === 'lines' || props.view.mode === 'stacked';
  return (
    <div class="graph-controls">
      <Segmented
        label="Draw as"
        value={props.view.mode}
        options={MODES}
        onChange={(mode) => props.onChange({ mode })}
      />
      <Popover icon="settings" label="Graph options" align="end" class="graph-options">
        {() => (
          <div class="stack">
            <Select
              label="Unit"
              value={props.view.unit ?? ''}
              options={UNIT_OPTIONS}
              onChange={(unit) => props.onChange({ unit: unit || undefined })}
            />
            <TextField
              label="Legend format"
              mono
              placeholder="{{job}} on {{instance}}"
              value={props.view.legend}
              onCommit={(legend) => props.onChange({ legend })}
            />
            <div class="row">
              <Checkbox
                label="Log axis"
                disabled={!hasAxis()}
                checked={props.view.log}
                onChange={(log) => props.onChange({ log })}
              />
              <Checkbox
                label="Start at zero"
                disabled={!hasAxis() || props.view.log}
                checked={props.view.fromZero}
                onChange={(fromZero) => props.onChange({ fromZero })}
              />
            </div>
          </div>
        )}
      </Popover>
    </div>
  );
}
