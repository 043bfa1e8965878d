import { For, Show } from 'solid-js';
import { currentDatabase, switchDatabase } from '../../sources/current';
import { engine } from '../../sources/engine';
import { Button } from '../../ui/Button';
import { TextArea } from '../../ui/fields';
import { Answer } from './Answer';
import { createConsoleSession } from './session';
import './console.css';

const EXAMPLES = [
  'SHOW MEASUREMENTS',
  'CREATE MEASUREMENT ping (site string tag, rtt int field default 0) WITH ENGINETYPE = columnstore SHARDKEY site TYPE hash PRIMARYKEY site SORTKEY time',
  'INSERT ping,site=oslo rtt=12i',
  "SELECT * FROM ping WHERE site = 'oslo' AND time > now() - 1h LIMIT 10",
  'DROP MEASUREMENT ping',
];

/** One for the page, so that leaving the screen loses nothing. */
const session = createConsoleSession({
  database: currentDatabase,
  useDatabase: switchDatabase,
  run: (request, task) => engine.runStatement(request, task),
});

export function Console() {
  let editor: HTMLTextAreaElement | undefined;

  async function run() {
    await session.submit();
    const span = session.refusal()?.span;
    editor?.focus();
    if (span) editor?.setSelectionRange(span.from, span.to);
  }

  function onKeyDown(event: KeyboardEvent & { currentTarget: HTMLTextAreaElement }) {
    if (event.shiftKey || event.isComposing) return;
    const { value, selectionStart: caret } = event.currentTarget;
    const handled =
      (event.key === 'Enter' && run()) ||
      (event.key === 'ArrowUp' && !value.slice(0, caret).includes('\n') && session.recall(1)) ||
      (event.key === 'ArrowDown' && !value.slice(caret).includes('\n') && session.recall(-1));
    if (handled) event.preventDefault();
  }

  function reuse(text: string) {
    session.edit(text);
    editor?.focus();
  }

  return (
    <>
      <div class="console-input">
        <TextArea
          ref={editor}
          mono
          hideLabel
          class="grow"
          rows={3}
          label="Statement"
          placeholder="SHOW MEASUREMENTS"
          hint="Enter runs it, Shift+Enter adds a line, and Up recalls earlier statements."
          error={session.refusal()?.message}
          value={session.draft()}
          onInput={session.edit}
          onKeyDown={onKeyDown}
        />
        <Button
          variant="primary"
          icon={session.running() ? 'stop' : 'play'}
          onClick={() => (session.running() ? session.cancel() : run())}
        >
          {session.running() ? 'Stop' : 'Run'}
        </Button>
      </div>
      <div class="stack" role="log" aria-label="Answers, newest first">
        <For each={session.entries()}>{(entry) => <Answer entry={entry} onReuse={reuse} />}</For>
      </div>
      <Show when={session.entries().length > 0}>
        <div class="row">
          <Button small variant="quiet" onClick={session.clear}>
            Clear answers
          </Button>
        </div>
      </Show>
      <Show when={session.entries().length === 0}>
        <div class="console-examples">
          <p class="muted">The console takes openGemini's statements. For example:</p>
          <For each={EXAMPLES}>
            {(text) => (
              <button type="button" class="menu-item mono" onClick={() => reuse(text)}>
                {text}
              </button>
            )}
          </For>
        </div>
      </Show>
    </>
  );
}
