import { HighlightStyle, StreamLanguage, syntaxHighlighting } from '@codemirror/language';
import { tags } from '@lezer/highlight';

const KEY = /^["']?[\w./<-]+["']?(?=:(?:\s|$))/;

/** Colours keys, rule names, comments and templates. Lines are judged alone, which is enough for that. */
const yaml = StreamLanguage.define({
  startState: () => ({ afterKey: '' }),
  token(stream, state) {
    if (stream.sol()) state.afterKey = '';
    if (stream.eatSpace()) return null;
    const before = stream.string.slice(0, stream.pos);
    if (/(?:^|\s)$/.test(before) && stream.match(/^#.*/)) return 'comment';
    if (/^[\s-]*$/.test(before) && stream.match(KEY)) {
      state.afterKey = stream.current();
      return 'propertyName';
    }
    if (stream.match(/^\{\{.*?\}\}/)) return 'keyword';
    if (stream.match(/^:(?=\s|$)/)) return null;
    if (!stream.match(/^[\w:.]+/)) stream.next();
    return /^(?:alert|record|name)$/.test(state.afterKey) ? 'strong' : null;
  },
  languageData: { commentTokens: { line: '#' } },
});

export const yamlColors = [
  yaml,
  syntaxHighlighting(
    HighlightStyle.define([
      { tag: tags.propertyName, color: 'var(--syntax-function)' },
      { tag: tags.keyword, color: 'var(--syntax-keyword)' },
      { tag: tags.strong, fontWeight: '600' },
      { tag: tags.comment, color: 'var(--text-muted)', fontStyle: 'italic' },
    ]),
  ),
];
