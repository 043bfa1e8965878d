import { EditorView } from '@codemirror/view';
import { createEffect, on, onCleanup, onMount, untrack } from 'solid-js';
import { editorExtensions, type EditorHost } from './extensions';

interface EditorProps extends EditorHost {
  text: string;
  autofocus?: boolean;
}

/** CodeMirror, showing `text`. */
export default function Editor(props: EditorProps) {
  let stale = false;
  const view = untrack(
    () => new EditorView({ doc: props.text, extensions: editorExtensions(props, () => stale) }),
  );
  onMount(() => props.autofocus && view.focus());
  onCleanup(() => view.destroy());

  createEffect(() => {
    const insert = view.state.toText(props.text);
    if (insert.eq(view.state.doc)) return;
    const changes = { from: 0, to: view.state.doc.length, insert };
    untrack(() => view.dispatch({ changes, selection: { anchor: insert.length } }));
  });

  // Another source may speak another dialect.
  createEffect(
    on(
      () => props.suggestions,
      () => {
        stale = true;
        view.dispatch({});
        stale = false;
      },
      { defer: true },
    ),
  );

  return view.dom;
}
