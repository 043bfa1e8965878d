import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { setDiagnostics } from '@codemirror/lint';
import { EditorView, keymap, lineNumbers, placeholder, type ViewUpdate } from '@codemirror/view';
import { createEffect, onCleanup, untrack } from 'solid-js';
import type { TextSpan } from '../../workers/model/errors';
import type { Remark } from '../../workers/rules/rule';
import { yamlColors } from './highlight';

/** A place to scroll to. A new object each time, so that the same place can be asked for again. */
export interface Reveal extends TextSpan {
  focus?: boolean;
}

interface RuleEditorProps {
  text: string;
  /** The remarks, and the text that they are about. */
  checked?: { text: string; remarks: readonly Remark[] };
  reveal?: Reveal;
  onInput: (text: string) => void;
  onRun: () => void;
}

/** The smallest change from one text to another, which leaves the cursor and the scroll alone. */
function difference(old: string, text: string) {
  const most = Math.min(old.length, text.length);
  let [head, tail] = [0, 0];
  while (head < most && old[head] === text[head]) head++;
  while (tail < most - head && old.at(-1 - tail) === text.at(-1 - tail)) tail++;
  return { from: head, to: old.length - tail, insert: text.slice(head, text.length - tail) };
}

export function RuleEditor(props: RuleEditorProps) {
  function onUpdate({ docChanged, state }: ViewUpdate) {
    if (docChanged) untrack(() => props.onInput(state.doc.toString()));
  }

  const view = new EditorView({
    doc: untrack(() => props.text),
    extensions: [
      yamlColors,
      history(),
      lineNumbers(),
      placeholder('Paste or type a Prometheus rule file'),
      EditorView.contentAttributes.of({ 'aria-label': 'Rule file', tabindex: '0' }),
      EditorView.updateListener.of(onUpdate),
      keymap.of([
        { key: 'Mod-Enter', run: () => (props.onRun(), true) },
        ...defaultKeymap,
        ...historyKeymap,
      ]),
    ],
  });
  onCleanup(() => view.destroy());

  createEffect(() => {
    const [shown, text] = [view.state.doc.toString(), props.text];
    if (shown !== text) untrack(() => view.dispatch({ changes: difference(shown, text) }));
  });

  createEffect(() => {
    const { text = '', remarks = [] } = props.checked ?? {};
    if (text !== props.text) return;
    const diagnostics = remarks.map(({ span, severity, message }) => ({
      ...span,
      severity,
      message,
    }));
    view.dispatch(setDiagnostics(view.state, diagnostics));
  });

  createEffect(() => {
    if (!props.reveal) return;
    const anchor = Math.min(props.reveal.from, view.state.doc.length);
    view.dispatch({ selection: { anchor } });
    // Only the editor scrolls: the page must stay where the pointer is.
    view.scrollDOM.scrollTop = view.lineBlockAt(anchor).top - view.scrollDOM.clientHeight / 4;
    if (props.reveal.focus) view.focus();
  });

  return <div class="editor rule-editor">{view.dom}</div>;
}
