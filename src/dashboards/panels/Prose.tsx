import DOMPurify from 'dompurify';
import { micromark } from 'micromark';
import { gfmTable, gfmTableHtml } from 'micromark-extension-gfm-table';
import { createMemo, Show } from 'solid-js';
import { formatCount } from '../../ui/format';

const LONGEST = 10_000;
/** Markdown's time grows with the square of these marks, so a text with more is shown as it is. */
const MOST_MARKS = 1500;

const MARKDOWN = {
  allowDangerousHtml: true,
  extensions: [gfmTable()],
  htmlExtensions: [gfmTableHtml()],
};

/** Text and its structure. Nothing here can run, load, style the page or take input. */
const TAGS =
  'a b blockquote br center code dd del details div dl dt em h1 h2 h3 h4 h5 h6 hr i img kbd li ol p pre s ' +
  'small span strong sub summary sup table tbody td tfoot th thead tr u ul';

function toSafeNodes(html: string): DocumentFragment {
  const nodes =
    DOMPurify.sanitize(html, {
      ALLOWED_TAGS: TAGS.split(' '),
      ALLOWED_ATTR: ['href', 'alt', 'align', 'colspan', 'rowspan', 'start'],
      ALLOW_DATA_ATTR: false,
      ALLOW_ARIA_ATTR: false,
      RETURN_DOM_FRAGMENT: true,
    }) ?? new DocumentFragment();
  for (const image of nodes.querySelectorAll('img')) image.replaceWith(`[${image.alt || 'image'}]`);
  for (const element of nodes.querySelectorAll('[href]')) {
    const isWeb =
      element.localName === 'a' && /^https?:\/\//i.test(element.getAttribute('href') ?? '');
    if (isWeb) Object.assign(element, { target: '_blank', rel: 'noopener noreferrer' });
    else element.removeAttribute('href');
  }
  return nodes;
}

/** A text panel or a description, which is a stranger's. */
export default function Prose(props: { mode: 'markdown' | 'html' | 'code'; content: string }) {
  const content = createMemo(() => props.content.slice(0, LONGEST));
  const mode = createMemo(() => props.mode);
  const nodes = createMemo(() => {
    const isTangled = mode() === 'markdown' && content().split(/[*_[>]/).length > MOST_MARKS;
    if (mode() === 'code' || isTangled) return <pre>{content()}</pre>;
    return [
      ...toSafeNodes(mode() === 'html' ? content() : micromark(content(), MARKDOWN)).childNodes,
    ];
  });
  return (
    <div class="prose" tabindex={props.content.length > 200 ? 0 : undefined}>
      {nodes()}
      <Show when={props.content.length > LONGEST}>
        <p class="muted">Only the first {formatCount(LONGEST)} characters are shown.</p>
      </Show>
    </div>
  );
}
