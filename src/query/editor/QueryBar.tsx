import { createMemo, createSignal, lazy, Show, Suspense, type JSX } from 'solid-js';
import type { SourceRef } from '../../../workers/model/source';
import { sourceFor, versionOf } from '../../sources/current';
import { createAction } from '../../ui/async';
import { Button, IconButton } from '../../ui/Button';
import { Dialog } from '../../ui/Dialog';
import { Popover } from '../../ui/Popover';
import { asLiteral } from '../variables/variables';
import { createRecall } from './history';
import { HistoryList } from './HistoryList';
import { checkQuery, formatQuery } from './language';
import { Suggestions } from './suggestions';
import './editor.css';

// CodeMirror is half of the page's code, and the first graph does not wait for it.
const Editor = lazy(() => import('./Editor'));
const MetricBrowser = lazy(async () => ({
  default: (await import('../../metrics/MetricBrowser')).MetricBrowser,
}));

const PLACEHOLDER = 'Type a PromQL query';

interface QueryBarProps {
  label: string;
  source: SourceRef;
  text: string;
  autofocus: boolean;
  onInput: (text: string) => void;
  onRun: (query: string) => void;
  /** Further controls, at the end. */
  children: JSX.Element;
}

export function QueryBar(props: QueryBarProps) {
  const [browsing, setBrowsing] = createSignal(false);
  const suggestions = createMemo(() => {
    versionOf(props.source);
    return new Suggestions(sourceFor(props.source));
  });
  const recall = createRecall();
  const format = createAction(async (_task, typed: string) => {
    // A query that does not parse is run as it is, which shows why.
    const formatted = await formatQuery(props.source, typed).catch(() => typed);
    if (props.text === typed) props.onRun(formatted);
  });

  return (
    <div class="query-bar">
      <Button
        icon="search"
        class="browse"
        title="Browse the metrics"
        onClick={() => setBrowsing(true)}
      >
        Metrics
      </Button>
      <div class="editor">
        <Suspense fallback={<pre>{props.text}</pre>}>
          <Editor
            label={props.label}
            placeholder={PLACEHOLDER}
            text={props.text}
            autofocus={props.autofocus}
            suggestions={suggestions()}
            check={(text) => checkQuery(props.source, text)}
            onInput={props.onInput}
            onRun={() => props.onRun(props.text)}
            onFormat={() => void format.run(props.text)}
            onRecall={(direction) => props.onInput(recall(props.text, direction))}
          />
        </Suspense>
      </div>
      <IconButton
        icon="format"
        label="Format"
        disabled={props.text.trim() === ''}
        onClick={() => void format.run(props.text)}
      />
      <Popover icon="history" label="History" align="end" class="history">
        {(close) => (
          <HistoryList
            onPick={(query) => {
              close();
              props.onRun(query);
            }}
          />
        )}
      </Popover>
      <Button
        variant="primary"
        icon="play"
        title="Run (Enter)"
        onClick={() => props.onRun(props.text)}
      >
        Run
      </Button>
      {props.children}
      <Show when={browsing()}>
        <Dialog title="Metrics" wide onClose={() => setBrowsing(false)}>
          <Suspense>
            <MetricBrowser
              source={props.source}
              onPick={(query) => {
                setBrowsing(false);
                props.onRun(asLiteral(query));
              }}
            />
          </Suspense>
        </Dialog>
      </Show>
    </div>
  );
}
