import { For } from 'solid-js';
import { moveFocus } from './arrow-keys';
import type { Option } from './fields';

interface ChoiceProps<T extends string> {
  label: string;
  value: T;
  options: readonly Option<T>[];
  onChange: (value: T) => void;
}

/** Chooses which view is shown below it. */
export function Tabs<T extends string>(props: ChoiceProps<T>) {
  return <Choice {...props} tabs />;
}

/** Chooses one of a few values, all in sight. */
export function Segmented<T extends string>(props: ChoiceProps<T>) {
  return <Choice {...props} tabs={false} />;
}

function Choice<T extends string>(props: ChoiceProps<T> & { tabs: boolean }) {
  return (
    <div
      class={props.tabs ? 'tabs' : 'segmented'}
      role={props.tabs ? 'tablist' : 'radiogroup'}
      aria-label={props.label}
      onKeyDown={(event) => moveFocus(event)?.click()}
    >
      <For each={props.options}>
        {(option) => {
          const chosen = () => option.value === props.value;
          return (
            <button
              type="button"
              role={props.tabs ? 'tab' : 'radio'}
              aria-selected={props.tabs ? chosen() : undefined}
              aria-checked={props.tabs ? undefined : chosen()}
              tabindex={chosen() ? 0 : -1}
              onClick={() => props.onChange(option.value)}
            >
              {option.label}
            </button>
          );
        }}
      </For>
    </div>
  );
}
