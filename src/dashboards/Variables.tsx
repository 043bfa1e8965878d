import {
  createMemo,
  createSignal,
  createUniqueId,
  For,
  Index,
  Match,
  Show,
  Switch,
} from 'solid-js';
import { ALL, type Link, type VariableState } from '../../workers/dashboard/public';
import { sourceFor } from '../sources/current';
import { moveFocus } from '../ui/arrow-keys';
import { createAsync } from '../ui/async';
import { Button } from '../ui/Button';
import { Checkbox, Select, TextField } from '../ui/fields';
import { formatCount } from '../ui/format';
import { Icon } from '../ui/Icon';
import { Popover } from '../ui/Popover';
import type { LoadedView } from './session';
import { chooseValues } from './state';

const MOST_LISTED = 200;
/** A shorter list needs no search. */
const FEW = 8;

export function Variables(props: { variables: VariableState[]; links?: Link[]; view: LoadedView }) {
  const shown = createMemo(() => props.variables.filter(({ hidden }) => !hidden));
  return (
    <Show when={shown().length > 0 || props.links?.length}>
      <div class="row dashboard-variables" role="group" aria-label="Variables">
        <Index each={shown()}>
          {(variable) => (
            <Switch fallback={<Choice variable={variable()} />}>
              <Match when={variable().kind === 'text'}>
                <TextField
                  label={variable().label}
                  value={variable().selected[0]}
                  onCommit={(text) => chooseValues(variable().name, [text])}
                />
              </Match>
              <Match when={variable().kind === 'adhoc'}>
                <Filters variable={variable()} view={props.view} />
              </Match>
            </Switch>
          )}
        </Index>
        <span class="grow" />
        <Links links={props.links ?? []} />
      </div>
    </Show>
  );
}

export function Links(props: { links: Link[] }) {
  return (
    <For each={props.links}>
      {({ title, url }) => (
        <a class="dashboard-link" href={url} title={url} target="_blank" rel="noopener noreferrer">
          <Icon name="link" />
          <span class="truncate">{title}</span>
        </a>
      )}
    </For>
  );
}

function Choice(props: { variable: VariableState }) {
  return (
    <Popover
      label={props.variable.label}
      class="variable-options"
      text={
        <>
          <span class="muted truncate">{props.variable.label}</span>
          <span class="truncate">{props.variable.binding.text || 'None'}</span>
          <Icon name="chevronDown" />
        </>
      }
    >
      {(close) => <Options variable={props.variable} onDone={close} />}
    </Popover>
  );
}

function Options(props: { variable: VariableState; onDone: () => void }) {
  const [search, setSearch] = createSignal('');
  const found = createMemo(() => {
    const { includeAll, options } = props.variable;
    const wanted = search().trim().toLowerCase();
    return [...(includeAll ? [{ text: 'All', value: ALL }] : []), ...options].filter(({ text }) =>
      text.toLowerCase().includes(wanted),
    );
  });
  // Ticks show at once, and the view follows.
  const [ticked, setTicked] = createSignal<string[]>();
  const selected = () => ticked() ?? props.variable.selected;

  function choose(value: string) {
    chooseValues(props.variable.name, [value]);
    props.onDone();
  }

  function tick(value: string, isOn: boolean) {
    const others =
      value === ALL ? [] : selected().filter((other) => other !== value && other !== ALL);
    const next = isOn ? [...others, value] : others;
    setTicked(next);
    if (next.length > 0) chooseValues(props.variable.name, next);
  }

  return (
    <div class="stack">
      <Show when={props.variable.options.length > FEW}>
        <TextField
          label="Search"
          hideLabel
          placeholder="Search"
          value={search()}
          onInput={setSearch}
          onKeyDown={(event) =>
            event.key === 'Enter' && found().length > 0 && choose(found()[0].value)
          }
        />
      </Show>
      <div class="pick-list" onKeyDown={moveFocus}>
        <Index each={found().slice(0, MOST_LISTED)}>
          {(option) => (
            <Show
              when={props.variable.multi}
              fallback={
                <button
                  type="button"
                  class="menu-item"
                  aria-current={selected().includes(option().value)}
                  onClick={() => choose(option().value)}
                >
                  <span class="truncate">{option().text}</span>
                </button>
              }
            >
              <Checkbox
                label={option().text}
                checked={selected().includes(option().value)}
                onChange={(isOn) => tick(option().value, isOn)}
              />
            </Show>
          )}
        </Index>
      </div>
      <Show when={found().length > MOST_LISTED}>
        <p class="field-note">
          Search to see the other {formatCount(found().length - MOST_LISTED)}.
        </p>
      </Show>
      <Show
        when={
          props.variable.problem ??
          (props.variable.options.length === 0 && 'The data has no values for this variable.')
        }
      >
        {(note) => <p class="field-note">{note()}</p>}
      </Show>
    </div>
  );
}

const OPERATORS = ['=', '!=', '=~', '!~'].map((value) => ({ value, label: value }));

/** Matchers that are added to every selector. Each is kept as `label|operator|value`. */
function Filters(props: { variable: VariableState; view: LoadedView }) {
  const set = (filters: string[]) => chooseValues(props.variable.name, filters);
  const spell = (filter: string) => filter.replace('|', ' ').replace('|', ' ');
  return (
    <>
      <For each={props.variable.selected}>
        {(filter) => (
          <Button
            aria-label={`Remove the filter ${spell(filter)}`}
            onClick={() => set(props.variable.selected.filter((other) => other !== filter))}
          >
            <span class="truncate mono">{spell(filter)}</span>
            <Icon name="close" />
          </Button>
        )}
      </For>
      <Popover label="Add a filter" icon="plus" variant="quiet" text="Filter">
        {(close) => (
          <FilterForm
            view={props.view}
            onAdd={(filter) => {
              close();
              set([...new Set([...props.variable.selected, filter])]);
            }}
          />
        )}
      </Popover>
    </>
  );
}

function FilterForm(props: { view: LoadedView; onAdd: (filter: string) => void }) {
  const id = createUniqueId();
  const [label, setLabel] = createSignal('');
  const [operator, setOperator] = createSignal('=');
  const [value, setValue] = createSignal('');
  const listing = () => ({ ...props.view.range, limit: 1000 });
  const names = createAsync(
    () => true,
    (_, task) => sourceFor(props.view.source).labelNames(listing(), task),
  );
  const values = createAsync(
    () => names.value()?.find((name) => name === label()),
    (label, task) => sourceFor(props.view.source).labelValues({ ...listing(), label }, task),
  );
  const suggestions = (suffix: string, texts: () => string[] | undefined) => (
    <datalist id={id + suffix}>
      <For each={texts()}>{(text) => <option value={text} />}</For>
    </datalist>
  );
  return (
    <form
      class="row fields"
      onSubmit={(event) => {
        event.preventDefault();
        props.onAdd([label().trim(), operator(), value()].join('|'));
      }}
    >
      <TextField
        label="Label"
        required
        pattern="[^\|]*[^\|\s][^\|]*"
        list={`${id}names`}
        value={label()}
        onInput={setLabel}
      />
      <Select label="Operator" value={operator()} options={OPERATORS} onChange={setOperator} />
      <TextField label="Value" list={`${id}values`} value={value()} onInput={setValue} />
      <Button type="submit" variant="primary">
        Add
      </Button>
      {suggestions('names', names.value)}
      {suggestions('values', values.value)}
    </form>
  );
}
