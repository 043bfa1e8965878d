import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { setDiagnostics } from '@codemirror/lint';
import { EditorState, type Transaction } from '@codemirror/state';
import {
  Decoration,
  EditorView,
  keymap,
  lineNumbers,
  placeholder,
  type ViewUpdate,
} from '@codemirror/view';
import { createEffect, onCleanup, untrack } from 'solid-js';
import type { TextSpan } from '../../workers/model/errors';
import type { Remark } from '../../workers/model/remark';
import { smallestChange } from '../ui/text-change';
import { yamlColors } from './highlight';

/** A place to scroll to. A new object each time, so that the same place can be asked for again. */
export interface Reveal extends TextSpan {
  focus?: boolean;
}

interface RuleEditorProps {
  label: string;
  placeholder: string;
  text: string;
  /** The remarks, and the text that they are about. */
  checked?: { text: string; remarks: readonly Remark[] };
  reveal?: Reveal;
  onInput: (text: string) => void;
  onRun: () => void;
  /** Is shown what is about to be inserted, and keeps it out of the text by returning true. */
  diverts: (inserted: string) => boolean;
  /** Whether keys are going into the text, as against a paste or the focus leaving. */
  onTyping?: (isTyping: boolean) => void;
}

const DEEPEST_HANG = 16;

/** The rest of a wrapped line stands further in than its start, or YAML would lose its shape. */
const hangingIndent = EditorView.decorations.of(({ state: { doc }, viewport }) => {
  const lines = [];
  for (let at = viewport.from; at <= viewport.to; at = doc.lineAt(at).to + 1) {
    const { from, text } = doc.lineAt(at);
    // The placeholder would inherit the indent, and start under the line numbers.
    if (text === '') continue;
    const indent = Math.min(text.search(/[^ -]|$/) + 2, DEEPEST_HANG);
    const style = `margin-left: ${indent}ch; text-indent: -${indent}ch`;
    lines.push(Decoration.line({ attributes: { style } }).range(from));
  }
  return Decoration.set(lines);
});

export function RuleEditor(props: RuleEditorProps) {
  function onUpdate({ docChanged, focusChanged, state, transactions }: ViewUpdate) {
    const isKeyed = (one: Transaction) =>
      one.isUserEvent('input.type') || one.isUserEvent('delete');
    untrack(() => {
      if (docChanged) props.onInput(state.doc.toString());
      if (docChanged || focusChanged) props.onTyping?.(transactions.some(isKeyed));
    });
  }

  function admit(transaction: Transaction) {
    let inserted = '';
    transaction.changes.iterChanges((_a, _b, _c, _d, text) => (inserted += text.toString()));
    return untrack(() => props.diverts(inserted)) ? [] : transaction;
  }

  const view = new EditorView({
    doc: untrack(() => props.text),
    extensions: [
      yamlColors,
      history(),
      lineNumbers(),
      EditorView.lineWrapping,
      hangingIndent,
      placeholder(untrack(() => props.placeholder)),
      EditorView.contentAttributes.of({ 'aria-label': untrack(() => props.label), tabindex: '0' }),
      EditorState.transactionFilter.of(admit),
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
    // Replacing the whole text would move the cursor and the scroll.
    if (shown !== text)
      untrack(() => view.dispatch({ changes: smallestChange(shown, text), filter: false }));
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
