import { createUniqueId, For, Show, splitProps, type ComponentProps, type JSX } from 'solid-js';
import { Icon } from './Icon';

interface FieldProps {
  label: string;
  /** Keeps the label for screen readers only. */
  hideLabel?: boolean;
  hint?: string;
  /** Shown in place of the hint. */
  error?: string;
  class?: string;
}

interface TextProps extends FieldProps {
  value: string;
  /** Called on every keystroke. */
  onInput?: (value: string) => void;
  /** Called on Enter, or on leaving the field, when the text has changed. */
  onCommit?: (value: string) => void;
  mono?: boolean;
}

const FIELD_KEYS = ['label', 'hideLabel', 'hint', 'error', 'class'] as const;
const TEXT_KEYS = ['onInput', 'onCommit', 'mono'] as const;

/** The attributes that tie a control to its label and note. */
interface Wiring {
  id: string;
  'aria-invalid': boolean;
  'aria-describedby': string | undefined;
}

function Field(props: FieldProps & { children: (wiring: () => Wiring) => JSX.Element }) {
  const id = createUniqueId();
  const note = () => props.error ?? props.hint;
  const wiring = () => ({
    id,
    'aria-invalid': props.error !== undefined,
    'aria-describedby': note() ? `${id}-note` : undefined,
  });
  return (
    <div class={`field ${props.class ?? ''}`}>
      <label for={id} classList={{ 'visually-hidden': props.hideLabel }}>
        {props.label}
      </label>
      {props.children(wiring)}
      <Show when={note()}>
        <span id={`${id}-note`} class="field-note" classList={{ error: !!props.error }}>
          {note()}
        </span>
      </Show>
    </div>
  );
}

type TextEvent = { currentTarget: { value: string } };

function textAttributes(props: Pick<TextProps, (typeof TEXT_KEYS)[number]>) {
  return {
    autocomplete: 'off',
    spellcheck: false,
    onInput: (event: TextEvent) => props.onInput?.(event.currentTarget.value),
    onChange: (event: TextEvent) => props.onCommit?.(event.currentTarget.value),
  };
}

export function TextField(props: TextProps & Omit<ComponentProps<'input'>, keyof TextProps>) {
  const [field, text, rest] = splitProps(props, FIELD_KEYS, TEXT_KEYS);
  return (
    <Field {...field}>
      {(wiring) => (
        <input
          {...wiring()}
          {...textAttributes(text)}
          class={text.mono ? 'input mono' : 'input'}
          {...rest}
        />
      )}
    </Field>
  );
}

/** Narrows a list while you type. Its label stands in it. */
export function SearchField(props: ComponentProps<typeof TextField>) {
  return (
    <div class="search">
      <Icon name="search" />
      <TextField type="search" hideLabel placeholder={props.label} {...props} />
    </div>
  );
}

export function TextArea(props: TextProps & Omit<ComponentProps<'textarea'>, keyof TextProps>) {
  const [field, text, rest] = splitProps(props, FIELD_KEYS, TEXT_KEYS);
  return (
    <Field {...field}>
      {(wiring) => (
        <textarea
          {...wiring()}
          {...textAttributes(text)}
          class={text.mono ? 'input mono' : 'input'}
          {...rest}
        />
      )}
    </Field>
  );
}

export interface Option<T extends string> {
  value: T;
  label: string;
}

interface SelectProps<T extends string> extends FieldProps {
  value: T;
  options: readonly Option<T>[];
  onChange: (value: T) => void;
  disabled?: boolean;
}

export function Select<T extends string>(props: SelectProps<T>) {
  const [field] = splitProps(props, FIELD_KEYS);
  return (
    <Field {...field}>
      {(wiring) => (
        <span class="select">
          <select
            {...wiring()}
            class="input"
            disabled={props.disabled}
            onChange={(event) =>
              props.onChange(props.options[event.currentTarget.selectedIndex].value)
            }
          >
            <For each={props.options}>
              {(option) => (
                <option value={option.value} selected={option.value === props.value}>
                  {option.label}
                </option>
              )}
            </For>
          </select>
          <Icon name="chevronDown" />
        </span>
      )}
    </Field>
  );
}

interface CheckboxProps {
  label: string;
  checked: boolean;
  onChange: (checked: boolean) => void;
  disabled?: boolean;
}

export function Checkbox(props: CheckboxProps) {
  return (
    <label class="checkbox">
      <input
        type="checkbox"
        checked={props.checked}
        disabled={props.disabled}
        onChange={(event) => props.onChange(event.currentTarget.checked)}
      />
      {props.label}
    </label>
  );
}
