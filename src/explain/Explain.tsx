import { For, Show } from 'solid-js';
import type { AnyQuery, ExplainedNode, Measured } from '../../workers/model/explanation';
import type { SourceRef } from '../../workers/model/source';
import { engine } from '../sources/engine';
import { Failure } from '../sources/servers/Failure';
import { Sentence } from '../sources/servers/Sentence';
import { formatCount, formatElapsed, plural } from '../ui/format';
import { Notice } from '../ui/Notice';
import { ProgressBar } from '../ui/ProgressBar';
import { askAbout } from './ask-about';
import './explain.css';

/** The query as a tree: what each node does, how many series it gave and how long it took. */
export function Explain(props: { request: AnyQuery; source: SourceRef }) {
  const tree = askAbout(props, engine.explain);
  return (
    <div class="explain" aria-busy={tree.loading()}>
      <Show when={tree.error()}>{(error) => <Failure error={error()} />}</Show>
      <Show
        when={tree.value()}
        fallback={tree.loading() && <ProgressBar label="Explaining the query" thin />}
      >
        {(root) => (
          <>
            <ul aria-label="Parts of the query">
              <Node node={root()} whole={root().measured?.milliseconds ?? 0} />
            </ul>
            <p class="muted small">
              Data flows from the innermost expression outwards.{' '}
              {props.source.kind === 'local'
                ? 'Each one’s time includes that of those under it.'
                : 'Each one was a request of its own, so its time includes the network’s.'}
            </p>
          </>
        )}
      </Show>
    </div>
  );
}

function Node(props: { node: ExplainedNode; whole: number }) {
  return (
    <li>
      <div class="explain-node">
        <div class="explain-what">
          <code title={props.node.text}>{props.node.title}</code>
          <p class="muted">{props.node.sentence}</p>
          <Show when={skipped(props.node.measured)}>{(text) => <p class="muted">{text()}</p>}</Show>
          <Show when={props.node.error}>
            {(error) => (
              <Notice tone="error">
                <Sentence text={error()} />
              </Notice>
            )}
          </Show>
        </div>
        <Show when={props.node.measured}>
          {(measured) => <Cost measured={measured()} whole={props.whole} />}
        </Show>
      </div>
      <Show when={props.node.children.length > 0}>
        <ul>
          <For each={props.node.children}>
            {(child) => <Node node={child} whole={props.whole} />}
          </For>
        </ul>
      </Show>
    </li>
  );
}

function Cost(props: { measured: Measured; whole: number }) {
  const share = () =>
    props.whole > 0 ? Math.min(1, props.measured.milliseconds / props.whole) : 0;
  return (
    <div class="explain-cost">
      <span class={`badge ${props.measured.series === 0 ? 'warning' : 'neutral'}`}>
        {plural(props.measured.series, 'series', 'series')}
      </span>
      <span class="explain-time" style={{ '--share': `${share() * 100}%` }}>
        {formatElapsed(props.measured.milliseconds)}
      </span>
    </div>
  );
}

function skipped(measured: Measured | undefined): string | undefined {
  const { fragmentsRead = 0, fragmentsTotal } = measured ?? {};
  if (!fragmentsTotal) return undefined;
  return `The index skipped ${formatCount(fragmentsTotal - fragmentsRead)} of ${plural(fragmentsTotal, 'fragment')}.`;
}
