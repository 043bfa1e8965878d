import {
  acceptCompletion,
  autocompletion,
  closeBrackets,
  closeBracketsKeymap,
  closeCompletion,
  selectedCompletion,
} from '@codemirror/autocomplete';
import {
  defaultKeymap,
  history,
  historyKeymap,
  insertNewlineAndIndent,
} from '@codemirror/commands';
import { bracketMatching, HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import { linter, type Diagnostic } from '@codemirror/lint';
import { Prec, type Extension } from '@codemirror/state';
import { EditorView, keymap, placeholder } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import { LanguageType, promQLLanguage } from '@prometheus-io/codemirror-promql';
import { complete } from './completion';
import type { Suggestions } from './suggestions';

/** What the editor asks of its owner. */
export interface EditorHost {
  label: string;
  placeholder: string;
  suggestions: Suggestions;
  check(text: string): Promise<Diagnostic[]>;
  onInput(text: string): void;
  onRun(): void;
  onFormat(): void;
  /** Asks for an older (1) or a newer (-1) query. */
  onRecall(direction: number): void;
}

const COLORS = HighlightStyle.define([
  {
    tag: [tags.function(tags.variableName), tags.operatorKeyword],
    color: 'var(--syntax-function)',
  },
  { tag: [tags.modifier, tags.logicOperator], color: 'var(--syntax-keyword)' },
  { tag: tags.labelName, color: 'var(--syntax-label)' },
  { tag: tags.string, color: 'var(--syntax-string)' },
  { tag: tags.number, color: 'var(--syntax-number)' },
  { tag: tags.comment, color: 'var(--text-muted)', fontStyle: 'italic' },
]);

/** Takes the chosen completion, unless it has been typed in full and so would change nothing. */
function acceptIfNew(view: EditorView): boolean {
  const { state } = view;
  const chosen = selectedCompletion(state);
  const before = state.sliceDoc(0, state.selection.main.head);
  return chosen !== null && !before.endsWith(chosen.label) && acceptCompletion(view);
}

export function editorExtensions(host: EditorHost, recheck: () => boolean): Extension {
  const command = (act: () => void) => (view: EditorView) => {
    closeCompletion(view);
    act();
    return true;
  };
  const run = command(() => host.onRun());
  return [
    promQLLanguage(LanguageType.PromQL),
    syntaxHighlighting(COLORS),
    history(),
    bracketMatching(),
    closeBrackets(),
    EditorView.lineWrapping,
    placeholder(host.placeholder),
    EditorView.contentAttributes.of(() => ({ 'aria-label': host.label })),
    EditorView.updateListener.of(
      ({ docChanged, state }) => docChanged && host.onInput(state.doc.toString()),
    ),
    Prec.highest(
      keymap.of([
        { key: 'Enter', run: (view) => acceptIfNew(view) || run(view) },
        { key: 'Mod-Enter', run },
        { key: 'Shift-Enter', run: insertNewlineAndIndent },
        { key: 'Tab', run: acceptCompletion },
        { key: 'Mod-Shift-f', run: command(() => host.onFormat()) },
        { key: 'Alt-ArrowUp', run: command(() => host.onRecall(1)) },
        { key: 'Alt-ArrowDown', run: command(() => host.onRecall(-1)) },
      ]),
    ),
    autocompletion({
      override: [(request) => complete(request, host.suggestions)],
      icons: false,
      optionClass: ({ type }) => `completion-${type}`,
      interactionDelay: 0,
    }),
    linter(({ state }) => host.check(state.doc.toString()), { delay: 400, needsRefresh: recheck }),
    keymap.of([
      { key: 'Escape', run: (view) => (view.contentDOM.blur(), true) },
      ...closeBracketsKeymap,
      ...defaultKeymap,
      ...historyKeymap,
    ]),
  ];
}
