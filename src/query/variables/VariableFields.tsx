import { createMemo, createUniqueId, For, Index, Show } from 'solid-js';
import { USUAL_SCRAPE_INTERVAL, type Reference } from '../../../workers/model/variables';
import type { SourceRef } from '../../../workers/model/source';
import { formatDuration } from '../../../workers/model/time';
import { sourceFor, versionOf } from '../../sources/current';
import { createAsync } from '../../ui/async';
import { TextField } from '../../ui/fields';
import { fieldsOf, SCRAPE_INTERVAL } from './variables';

const MOST_CHOICES = 200;

interface Variables {
  source: SourceRef;
  values: ReadonlyMap<string, string>;
  onChange: (values: ReadonlyMap<string, string>) => void;
}

/** A field for each Grafana variable that the queries use. */
export function VariableFields(props: Variables & { queries: readonly string[] }) {
  const fields = createMemo(() => fieldsOf(props.queries));
  return (
    <Show when={fields().length > 0}>
      <div class="row variables" role="group" aria-label="Variables">
        <Index each={fields()}>{(field) => <VariableField {...props} field={field()} />}</Index>
      </div>
    </Show>
  );
}

function VariableField(props: Variables & { field: Reference }) {
  const list = createUniqueId();
  const isScrape = () => props.field.name === SCRAPE_INTERVAL;
  const label = createMemo(() => props.field.matcher?.label);
  const choices = createAsync(
    () => (label() === undefined ? undefined : props.source),
    (ref, task) => sourceFor(ref).labelValues({ label: label() ?? '', limit: MOST_CHOICES }, task),
    versionOf,
  );

  function set(value: string) {
    const variables = new Map(props.values);
    if (value === '') variables.delete(props.field.name);
    else variables.set(props.field.name, value);
    props.onChange(variables);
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
        value={props.values.get(props.field.name) ?? ''}
        onCommit={set}
      />
      <datalist id={list}>
        <For each={choices.value()}>{(value) => <option value={value} />}</For>
      </datalist>
    </>
  );
}
