import { createMemo, createSignal, For, Index, Match, Show, Switch } from 'solid-js';
import { ALL, type Link, type VariableState } from '../../workers/dashboard/public';
import { LabelFilter, type Filter } from '../metrics/LabelFilter';
import { moveFocus } from '../ui/arrow-keys';
import { Checkbox, SearchField, TextField } from '../ui/fields';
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
        <SearchField
          label="Search"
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

/** Matchers that are added to every selector. Each is kept as `label|operator|value`. */
function Filters(props: { variable: VariableState; view: LoadedView }) {
  const filters = createMemo(() =>
    props.variable.selected.map((text): Filter => {
      const [label, operator, ...value] = text.split('|');
      return [label, operator, value.join('|')];
    }),
  );
  return (
    <LabelFilter
      filters={filters()}
      onChange={(next) =>
        chooseValues(props.variable.name, [...new Set(next.map((filter) => filter.join('|')))])
      }
      source={props.view.source}
      range={props.view.range}
    />
  );
}
