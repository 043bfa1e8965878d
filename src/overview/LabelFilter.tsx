import { createMemo, createSignal, For, Show } from 'solid-js';
import { METRIC_NAME, withoutLabels } from '../../workers/model/labels';
import { sourceFor } from '../sources/current';
import { moveFocus } from '../ui/arrow-keys';
import { Button } from '../ui/Button';
import { TextField } from '../ui/fields';
import { formatCount } from '../ui/format';
import { Icon } from '../ui/Icon';
import { Popover } from '../ui/Popover';
import { createInScene, labelFilter, setLabelFilter } from './scene';

const MOST_LOADED = 10_000;
const MOST_SHOWN = 50;

/** The labels that every series shown must have, and a way to add one. */
export function LabelFilter() {
  return (
    <>
      <Popover
        icon="plus"
        variant="quiet"
        label="Filter by a label"
        text="Filter"
        class="label-picker"
      >
        {(close) => <LabelPicker onPicked={close} />}
      </Popover>
      <For each={Object.keys(labelFilter())}>
        {(name) => (
          <Button
            class="label-chip"
            title="Remove this filter"
            onClick={() => setLabelFilter(withoutLabels(labelFilter(), [name]))}
          >
            <span class="truncate">
              {name}={labelFilter()[name]}
            </span>
            <Icon name="close" />
          </Button>
        )}
      </For>
    </>
  );
}

/** Asks for a label, and then for its value. */
function LabelPicker(props: { onPicked: () => void }) {
  const [label, setLabel] = createSignal<string>();
  const [typed, setTyped] = createSignal('');
  let field: HTMLInputElement | undefined;
  const listed = createInScene(
    () => ({ label: label() }),
    async ({ label }, { ref, match, labels, start, end }, task) => {
      const listing = { start, end, match: match ? [match] : undefined, limit: MOST_LOADED };
      if (label !== undefined)
        return { label, texts: await sourceFor(ref).labelValues({ ...listing, label }, task) };
      const names = await sourceFor(ref).labelNames(listing, task);
      return {
        label,
        texts: names.filter((name) => name !== METRIC_NAME && !Object.hasOwn(labels, name)),
      };
    },
  );
  const choices = createMemo(() => {
    const answer = listed.value();
    const word = typed().toLowerCase();
    return answer && answer.label === label()
      ? answer.texts.filter((text) => text.toLowerCase().includes(word))
      : undefined;
  });

  function pick(text: string) {
    const name = label();
    if (name === undefined) {
      setLabel(text);
      setTyped('');
      return field?.focus();
    }
    props.onPicked();
    setLabelFilter({ ...labelFilter(), [name]: text });
  }

  function onKey(event: KeyboardEvent) {
    const exact = choices()?.find((text) => text === typed());
    const text = exact ?? choices()?.at(0) ?? typed();
    if (event.key === 'Enter' && text !== '') pick(text);
  }

  function status(): string | undefined {
    const count = choices()?.length;
    if (count === undefined) return listed.error()?.message ?? 'Loading…';
    if (count === 0) return 'None is listed.';
    return count > MOST_SHOWN
      ? `Type to find one of ${formatCount(count - MOST_SHOWN)} more.`
      : undefined;
  }

  return (
    <div class="stack">
      <TextField
        ref={field}
        label={label() === undefined ? 'Label' : `Value of ${label()}`}
        value={typed()}
        onInput={setTyped}
        onKeyDown={onKey}
      />
      <div onKeyDown={moveFocus}>
        <For each={choices()?.slice(0, MOST_SHOWN)}>
          {(text) => (
            <button type="button" class="menu-item" onClick={() => pick(text)}>
              <span class="truncate">{text}</span>
            </button>
          )}
        </For>
        <Show when={status()}>
          <p class="muted small">{status()}</p>
        </Show>
      </div>
    </div>
  );
}
