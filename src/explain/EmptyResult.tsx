import { For, Show } from 'solid-js';
import type { AnyQuery, Diagnosis, Fix } from '../../workers/model/explanation';
import type { SourceRef } from '../../workers/model/source';
import { engine } from '../sources/engine';
import { chooseSource } from '../sources/servers/source-url';
import { Button } from '../ui/Button';
import { formatTimeRange } from '../ui/format';
import { askAbout } from './ask-about';
import './explain.css';

interface EmptyResultProps {
  request: AnyQuery;
  source: SourceRef;
  onFix: (fix: Fix) => void;
}

/** Says why a query gave no series, and offers each remedy as a button. */
export function EmptyResult(props: EmptyResultProps) {
  const diagnosis = askAbout(props, engine.diagnose);
  const pending = () => {
    const error = diagnosis.error();
    if (error) return `The cause could not be worked out: ${error.message}`;
    return diagnosis.loading() ? 'Looking for the cause…' : '';
  };
  const switchTo = (db: string) => {
    const source = props.source;
    chooseSource(source.kind === 'local' ? { ...source, db } : { kind: 'local', db });
  };
  return (
    <div class="empty empty-result" role="status">
      <strong>No series</strong>
      <Show when={!diagnosis.loading() && diagnosis.value()} keyed fallback={<p>{pending()}</p>}>
        {(found) => (
          <>
            <Culprit query={props.request.query} span={found.span} />
            <p>{found.message}</p>
            <div class="row">
              <For each={found.databases}>
                {(db, place) => (
                  <Button
                    variant={place() === 0 ? 'primary' : 'normal'}
                    icon="database"
                    onClick={() => switchTo(db)}
                  >
                    <span class="truncate">Switch to {db}</span>
                  </Button>
                )}
              </For>
              <For each={found.fixes}>
                {(fix, place) => (
                  <Button
                    variant={place() === 0 && !found.databases ? 'primary' : 'normal'}
                    title={'query' in fix ? fix.query : formatTimeRange(fix.range)}
                    onClick={() => props.onFix(fix)}
                  >
                    <span class="truncate">{fix.label}</span>
                  </Button>
                )}
              </For>
            </div>
          </>
        )}
      </Show>
    </div>
  );
}

const CONTEXT = 40;

/** The part to blame, with a little of the query on each side. Left out when it is the whole. */
function Culprit(props: { query: string; span: Diagnosis['span'] }) {
  const before = () => props.query.slice(0, props.span.from).trimStart();
  const after = () => props.query.slice(props.span.to).trimEnd();
  return (
    <Show when={before() || after()}>
      <code>
        {before().length > CONTEXT ? `…${before().slice(-CONTEXT)}` : before()}
        <mark>{props.query.slice(props.span.from, props.span.to)}</mark>
        {after().length > CONTEXT ? `${after().slice(0, CONTEXT)}…` : after()}
      </code>
    </Show>
  );
}
