import { createEffect, createSignal, on, Show, untrack } from 'solid-js';
import { formatValue, parseValue } from '../../workers/model/numbers';
import { formatDuration, parseDuration } from '../../workers/model/time';
import type { RuleChange, RuleDetail, Definition } from '../../workers/rules/public';
import { TextField } from '../ui/fields';

const DURATION = {
  read: (text: string) => (/^0?$/.test(text) ? 0 : parseDuration(text)),
  spell: formatDuration,
  expected: 'Such as 5m',
};
const NUMBER = { read: parseValue, spell: formatValue, expected: 'Such as 0.05' };

interface AlertFieldsProps {
  definition: Definition;
  threshold: RuleDetail['threshold'];
  onChange: (change: RuleChange) => void;
}

/** The values that are tuned most. Each writes to the rule file as it is typed. */
export function AlertFields(props: AlertFieldsProps) {
  return (
    <>
      <Show when={props.threshold}>
        {(threshold) => (
          <LiveField
            label={`Threshold (${threshold().op})`}
            form={NUMBER}
            value={threshold().value}
            onChange={(value) => props.onChange({ field: 'threshold', value })}
          />
        )}
      </Show>
      <LiveField
        label="For"
        form={DURATION}
        value={props.definition.for}
        onChange={(value) => props.onChange({ field: 'for', value })}
      />
      <LiveField
        label="Keep firing for"
        form={DURATION}
        value={props.definition.keepFiringFor}
        onChange={(value) => props.onChange({ field: 'keep_firing_for', value })}
      />
    </>
  );
}

interface LiveFieldProps {
  label: string;
  form: typeof DURATION;
  value: number;
  onChange: (value: number) => void;
}

/** What is typed stays as typed while the field has the focus, and after that if it cannot be read. */
function LiveField(props: LiveFieldProps) {
  const [typed, setTyped] = createSignal<string>();
  const [focused, setFocused] = createSignal(false);
  const read = (text: string) => props.form.read(text.trim());
  const spelled = () => props.form.spell(props.value);
  const isUnreadable = () => read(typed() ?? spelled()) === undefined;
  createEffect(on(spelled, () => untrack(focused) || setTyped(undefined)));

  return (
    <TextField
      label={props.label}
      value={typed() ?? spelled()}
      error={isUnreadable() && !focused() ? props.form.expected : undefined}
      onFocus={() => setFocused(true)}
      onBlur={() => {
        setFocused(false);
        if (!isUnreadable()) setTyped(undefined);
      }}
      onInput={(text) => {
        const value = read(setTyped(text));
        if (value !== undefined) props.onChange(value);
      }}
    />
  );
}
