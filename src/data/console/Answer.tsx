import { For, Show } from 'solid-js';
import type { StatementResult } from '../../../workers/console/public';
import { IconButton } from '../../ui/Button';
import { formatElapsed, plural } from '../../ui/format';
import { Notice } from '../../ui/Notice';
import { CellGrid } from '../catalog/CellGrid';
import type { Entry } from './session';

/** A long script of writes is summed up by its last answers, which include any failure. */
const SHOWN_RESULTS = 20;

export function Answer(props: { entry: Entry; onReuse: (text: string) => void }) {
  return (
    <article class="console-answer">
      <header>
        <code class="grow">
          <span class="muted">{props.entry.db}&gt;</span> {props.entry.text}
        </code>
        <span class="muted small">{formatElapsed(props.entry.milliseconds)}</span>
        <IconButton
          small
          icon="edit"
          label="Edit again"
          onClick={() => props.onReuse(props.entry.text)}
        />
      </header>
      <Show when={props.entry.results.length > SHOWN_RESULTS}>
        <p class="muted">
          {plural(props.entry.results.length - SHOWN_RESULTS, 'earlier statement')} succeeded.
        </p>
      </Show>
      <For each={props.entry.results.slice(-SHOWN_RESULTS)}>
        {(result) => <Outcome of={result} />}
      </For>
    </article>
  );
}

function Outcome(props: { of: StatementResult }) {
  return (
    <Show when={!props.of.error} fallback={<Notice tone="error">{props.of.error}</Notice>}>
      <For each={props.of.series}>
        {({ name, columns, values }) => (
          <Show when={values.length}>
            <CellGrid label={name ?? 'Count'} titles={columns} rows={values} visibleRows={12} />
          </Show>
        )}
      </For>
      <p class="muted small">{props.of.summary}</p>
      <For each={props.of.messages}>{({ text }) => <Notice tone="warning">{text}</Notice>}</For>
    </Show>
  );
}
