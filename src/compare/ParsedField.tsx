import { createEffect, createSignal, on } from 'solid-js';
import { TextField } from '../ui/fields';

interface ParsedFieldProps<T> {
  label: string;
  text: string;
  placeholder?: string;
  class?: string;
  /** Undefined for text that cannot be used; `expected` is then shown. */
  parse: (text: string) => T | undefined;
  expected?: string;
  /** Given undefined when the field is emptied. */
  onChange: (value: T | undefined) => void;
}

/** A text field that passes on only what it can read. */
export function ParsedField<T>(props: ParsedFieldProps<T>) {
  const [refused, setRefused] = createSignal<string>();
  createEffect(
    on(
      () => props.text,
      () => setRefused(undefined),
    ),
  );

  function commit(text: string) {
    const value = text.trim() === '' ? undefined : props.parse(text);
    const usable = value !== undefined || text.trim() === '';
    setRefused(usable ? undefined : text);
    if (usable) props.onChange(value);
  }

  return (
    <TextField
      label={props.label}
      class={props.class}
      value={refused() ?? props.text}
      placeholder={props.placeholder}
      error={refused() === undefined ? undefined : props.expected}
      onCommit={commit}
    />
  );
}
