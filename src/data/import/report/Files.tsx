import { createMemo, For, Show } from 'solid-js';
import type { BadLine, FileReport } from '../../../../workers/model/import-report';
import { describeFile, fileNotes, fileWarnings } from '../../../../workers/model/import-sentences';
import { formatBytes, formatCount } from '../../../ui/format';
import { Notice } from '../../../ui/Notice';
import { gravestFirst } from '../outcome-text';
import { Limited } from './Limited';

/** How each file was read. Those with something to tell come first. */
export function Files(props: { files: FileReport[] }) {
  const ordered = createMemo(() => gravestFirst(props.files));
  return (
    <section class="report-part" aria-label="Files">
      <Limited each={ordered()} first={10}>
        {(shown) => <For each={shown()}>{(file) => <File file={file} />}</For>}
      </Limited>
    </section>
  );
}

function File(props: { file: FileReport }) {
  const warnings = createMemo(() => fileWarnings(props.file));
  return (
    <>
      <p>
        <strong>{props.file.name}</strong>{' '}
        <span class="muted">
          {formatBytes(props.file.bytes)}, {describeFile(props.file)}
        </span>
      </p>
      <Show when={warnings().length > 0}>
        <Notice tone="warning">
          <For each={warnings()}>{(warning) => <p>{warning}</p>}</For>
        </Notice>
      </Show>
      <For each={fileNotes(props.file)}>{(note) => <p class="muted small">{note}</p>}</For>
      <Show when={props.file.badLines.length > 0}>
        <Limited each={props.file.badLines} first={props.file.refusal ? 1 : 5}>
          {(shown) => (
            <ol class="bad-lines" aria-label={`Bad lines of ${props.file.name}`}>
              <For each={shown()}>{(bad) => <Bad bad={bad} />}</For>
            </ol>
          )}
        </Limited>
      </Show>
      <Show when={props.file.badLineCount > props.file.badLines.length}>
        <p class="muted small">
          Only the first {formatCount(props.file.badLines.length)} bad lines are listed.
        </p>
      </Show>
    </>
  );
}

function Bad(props: { bad: BadLine }) {
  return (
    <li>
      <span class="muted">
        Line {props.bad.line}, column {props.bad.column}
      </span>
      <div>
        <p>{props.bad.cause}</p>
        <pre>{props.bad.text}</pre>
      </div>
    </li>
  );
}
