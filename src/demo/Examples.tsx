import { For, Show } from 'solid-js';
import { demo, isDemoCurrent } from '../query/page/demo';
import { Notice } from '../ui/Notice';
import { CHAPTERS } from './examples';
import './demo.css';

/** A short course in PromQL. Picking an example opens it on the demo data, then calls `onPick`. */
export function Examples(props: { onPick: (query: string) => void }) {
  async function pick(query: string) {
    if (await demo.run(query)) props.onPick(query);
  }

  return (
    <div class="stack" aria-busy={demo.loading()}>
      <Show when={!isDemoCurrent()}>
        <Notice>
          These run on the synthetic demo, in a database of its own. Picking one switches to it.
        </Notice>
      </Show>
      <Show when={demo.error()}>{(error) => <Notice tone="error">{error().message}</Notice>}</Show>
      <For each={CHAPTERS}>
        {(chapter) => (
          <section class="example-chapter">
            <h3>{chapter.title}</h3>
            <For each={chapter.examples}>
              {({ title, query, note }) => (
                <button type="button" class="example" onClick={() => void pick(query)}>
                  <span>
                    <strong>{title}</strong>
                    <span class="muted">{note}</span>
                  </span>
                  <code>{query}</code>
                </button>
              )}
            </For>
          </section>
        )}
      </For>
    </div>
  );
}
