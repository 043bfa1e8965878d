import { createMemo, createUniqueId, For, Index, Show } from 'solid-js';
import { formatDuration } from '../../../workers/model/time';
import { currentSource, dataVersion } from '../../sources/current';
import { createAsync } from '../../ui/async';
import { TextField } from '../../ui/fields';
import { explorerState, updateExplorer } from '../state/current';
import { fieldsOf, SCRAPE_INTERVAL, USUAL_SCRAPE_INTERVAL, type Reference } from './variables';

const MOST_CHOICES = 200;

/** A field for each Grafana variable that the panels use. */
export function VariableFields() {
  const fields = createMemo(() => fieldsOf(explorerState().panels.map(({ query }) => query)));
  return (
    <Show when={fields().length > 0}>
      <div class="row variables" role="group" aria-label="Variables">
        <Index each={fields()}>{(field) => <VariableField field={field()} />}</Index>
      </div>
    </Show>
  );
}

function VariableField(props: { field: Reference }) {
  const list = createUniqueId();
  const isScrape = () => props.field.name === SCRAPE_INTERVAL;
  const label = createMemo(() => props.field.matcher?.label);
  const choices = createAsync(
    () => (label() === undefined ? undefined : { source: currentSource(), version: dataVersion() }),
    ({ source }, task) => source.labelValues({ label: label() ?? '', limit: MOST_CHOICES }, task),
  );

  function set(value: string) {
    const variables = new Map(explorerState().variables);
    if (value === '') variables.delete(props.field.name);
    else variables.set(props.field.name, value);
    updateExplorer({ variables });
  }

  return (
    <>
      <TextField
        label={isScrape() ? 'Scrape interval' : `$${props.field.name}`}
        title={isScrape() ? '$__rate_interval is at least four times this' : undefined}
        placeholder={
          isScrape()
            ? formatDuration(USUAL_SCRAPE_INTERVAL)
            : props.field.matcher?.regex
              ? 'All'
              : 'Needs a value'
        }
        list={list}
        value={explorerState().variables.get(props.field.name) ?? ''}
        onCommit={set}
      />
      <datalist id={list}>
        <For each={choices.value()}>{(value) => <option value={value} />}</For>
      </datalist>
    </>
  );
}
