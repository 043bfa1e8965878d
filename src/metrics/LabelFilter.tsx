import { createMemo, createSignal, For, Show } from 'solid-js';
import { METRIC_NAME } from '../../workers/model/labels';
import type { SourceRef } from '../../workers/model/source';
import type { Task } from '../../workers/model/task';
import type { TimeRange } from '../../workers/model/time';
import { sourceFor } from '../sources/current';
import { moveFocus } from '../ui/arrow-keys';
import { createAsync } from '../ui/async';
import { Button } from '../ui/Button';
import { TextField } from '../ui/fields';
import { formatCount } from '../ui/format';
import { Icon } from '../ui/Icon';
import { Popover } from '../ui/Popover';
import { Segmented } from '../ui/Tabs';
import './metrics.css';

const MOST_LOADED = 10_000;
const MOST_SHOWN = 50;
const OPERATORS = ['=', '!=', '=~', '!~'].map((value) => ({ value, label: value }));

export type Filter = readonly [label: string, operator: string, value: string];

interface LabelFilterProps {
  filters: readonly Filter[];
  onChange: (filters: Filter[]) => void;
  /** Labels and values are offered from these series of the source. */
  source: SourceRef;
  range: TimeRange;
  match?: string;
  /** Leaves out the other operators, and so the labels that have a filter. */
  onlyEquals?: boolean;
}

/** The matchers that every series shown must meet, and a way to add one. */
export function LabelFilter(props: LabelFilterProps) {
  return (
    <>
      <Popover
        icon="plus"
        variant="quiet"
        label="Filter by a label"
        text="Filter"
        class="label-picker"
      >
        {(close) => <LabelPicker {...props} onPicked={close} />}
      </Popover>
      <For each={props.filters}>
        {(filter) => (
          <Button
            class="label-chip"
            title="Remove this filter"
            onClick={() => props.onChange(props.filters.filter((other) => other !== filter))}
          >
            <span class="truncate">{filter.join('')}</span>
            <Icon name="close" />
          </Button>
        )}
      </For>
    </>
  );
}

/** Asks for a label, and then for its value. */
function LabelPicker(props: LabelFilterProps & { onPicked: () => void }) {
  const [label, setLabel] = createSignal<string>();
  const [operator, setOperator] = createSignal('=');
  const [typed, setTyped] = createSignal('');
  let field: HTMLInputElement | undefined;
  const listed = createAsync(() => ({ label: label() }), list);
  const choices = createMemo(() => {
    const answer = listed.value();
    const word = typed().toLowerCase();
    return answer && answer.label === label()
      ? answer.texts.filter((text) => text.toLowerCase().includes(word))
      : undefined;
  });

  async function list({ label }: { label?: string }, task: Task) {
    const source = sourceFor(props.source);
    const match = props.match ? [props.match] : undefined;
    const listing = { ...props.range, match, limit: MOST_LOADED };
    if (label !== undefined)
      return { label, texts: await source.labelValues({ ...listing, label }, task) };
    const taken = [METRIC_NAME, ...(props.onlyEquals ? props.filters.map(([name]) => name) : [])];
    const names = await source.labelNames(listing, task);
    return { label, texts: names.filter((name) => !taken.includes(name)) };
  }

  function pick(text: string) {
    const name = label();
    if (name === undefined) {
      setLabel(text);
      setTyped('');
      return field?.focus();
    }
    props.onPicked();
    props.onChange([...props.filters, [name, operator(), text]]);
  }

  function onKey(event: KeyboardEvent) {
    if (event.key !== 'Enter') return;
    // Closing gives the focus back to the button, which the same key would press.
    event.preventDefault();
    const isAsTyped = operator().includes('~') || choices()?.includes(typed());
    const text = isAsTyped ? typed() : (choices()?.at(0) ?? typed());
    if (text !== '') pick(text);
  }

  function status(): string | undefined {
    const count = choices()?.length;
    if (count === undefined) return listed.error()?.message ?? 'Loading…';
    if (count === 0) return typed() ? 'Press Enter to use it as typed.' : 'None is listed.';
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
      <Show when={label() !== undefined && !props.onlyEquals}>
        <Segmented label="Operator" value={operator()} options={OPERATORS} onChange={setOperator} />
      </Show>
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
