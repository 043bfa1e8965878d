import { messageOf, type TextSpan } from '../../model/errors';
import { compilePipeline, Unsupported, type Compute, type Subject } from './pipeline';
import { show } from './printf';

interface Template {
  expand(subject: Subject): string;
  /** False when the text is sure to depend on the labels alone. */
  readsValue: boolean;
  /** The parts that are left as written. */
  skipped: { message: string; span: TextSpan }[];
}

/** An action, whose strings and comment may hold `}}`. One that is never closed runs to the end. */
const ACTION =
  /\{\{(-\s)?(\/\*[^]*?\*\/|(?:"(?:[^"\\\n]|\\.)*"|`[^`]*`|[^"`])*?|[^]*?)(\s-)?(\}\}|$)/g;
const OPENS_BLOCK = /^\s*(if|range|with|define|block)\b/;

/** The part of Go's templates that needs no server: see docs/rules.md. */
export function compileTemplate(text: string): Template {
  const parts: (string | Compute)[] = [];
  const skipped: Template['skipped'] = [];
  let readsValue = false;
  let done = 0;
  let depth = 0;

  for (const {
    0: action,
    1: trimsBefore,
    2: body,
    3: trimsAfter,
    4: closing,
    index,
  } of text.matchAll(ACTION)) {
    const span = { from: index, to: index + action.length };
    const block = OPENS_BLOCK.exec(body)?.[1];
    // What is inside a block may never be shown, or may mean something else there.
    if (depth > 0) {
      depth += block ? 1 : body.trim() === 'end' ? -1 : 0;
      continue;
    }
    try {
      if (block) depth = 1;
      if (block || !closing) throw new Unsupported(block ?? '{{');
      const compute = body.startsWith('/*') ? '' : compilePipeline(body);
      const before = text.slice(done, index);
      parts.push(trimsBefore ? before.trimEnd() : before, compute);
      done = trimsAfter ? text.length - text.slice(span.to).trimStart().length : span.to;
      readsValue ||= /value/i.test(body);
    } catch (error) {
      if (!(error instanceof Unsupported)) throw error;
      const cause = closing
        ? `"${error.message}" is not supported in templates`
        : '"{{" is never closed';
      skipped.push({ message: `${cause}, so this part is left as written.`, span });
    }
  }
  parts.push(text.slice(done));

  function expand(subject: Subject): string {
    try {
      return parts.map((part) => (typeof part === 'string' ? part : show(part(subject)))).join('');
    } catch (error) {
      return `<error expanding template: ${messageOf(error)}>`;
    }
  }

  return { expand, readsValue, skipped };
}
