import { createMemo, For, lazy, Match, Show, Suspense, Switch } from 'solid-js';
import { Graph } from '../../graph/Graph';
import type { Answer } from '../../query/answer';
import { demo } from '../../query/page/demo';
import { arrival } from '../../query/page/open';
import { windowOf } from '../../query/time/window';
import { currentRef } from '../../sources/current';
import { Button } from '../../ui/Button';
import { pick } from '../../ui/FilePicker';
import { Notice } from '../../ui/Notice';
import { ProgressBar } from '../../ui/ProgressBar';
import { nothingToQuery } from '../follow-data';
import { Failure } from './Failure';
import type { PanelModel } from './model';

const EmptyResult = lazy(async () => ({
  default: (await import('../../explain/EmptyResult')).EmptyResult,
}));
const Explain = lazy(async () => ({ default: (await import('../../explain/Explain')).Explain }));
const ResultTable = lazy(async () => ({
  default: (await import('../../table/ResultTable')).ResultTable,
}));

/** Whatever the state, it has one height, so that nothing moves when an answer arrives. */
export function PanelBody(props: { panel: PanelModel }) {
  const tab = () => props.panel.state().tab;
  const plan = () => props.panel.plan();
  const busy = () => props.panel.answer.loading() || arrival() !== undefined;
  /** The other tab's answer does not stand in while this one's loads. */
  const shown = createMemo(() => {
    const answer = props.panel.answer.value();
    return answer && 'step' in answer.request === (tab() === 'graph') ? answer : undefined;
  });

  return (
    <div class="panel-body" role="tabpanel" aria-label={tab()} aria-busy={busy()}>
      <Show when={busy()}>
        <div class="panel-progress if-slow">
          <ProgressBar label="Running the query" thin />
        </div>
      </Show>
      <Suspense>
        <Switch>
          <Match when={arrival()}>
            <p class="empty grow if-slow">Looking for something to graph…</p>
          </Match>
          <Match when={plan().missing.length > 0}>
            <p class="empty grow">
              Give{' '}
              {plan()
                .missing.map((name) => `$${name}`)
                .join(' and ')}{' '}
              a value in the fields above.
            </p>
          </Match>
          <Match when={!plan().request}>
            <div class="empty grow">
              <p>
                Type a query and press <kbd>Enter</kbd>, or pick one under Metrics.
              </p>
            </div>
          </Match>
          <Match when={tab() === 'explain' && plan().request}>
            {(request) => (
              <div class="panel-scroll" role="group" aria-label="Explanation" tabindex={0}>
                <Explain request={request()} source={currentRef()} />
              </div>
            )}
          </Match>
          <Match when={props.panel.answer.error()}>
            {(error) => <Failure error={error()} panel={props.panel} />}
          </Match>
          <Match when={shown()}>
            {(answer) => <AnswerView answer={answer()} panel={props.panel} />}
          </Match>
          <Match when={!busy()}>
            <div class="empty grow">
              <p>The query was stopped.</p>
              <Button onClick={() => props.panel.answer.reload()}>Run it again</Button>
            </div>
          </Match>
        </Switch>
      </Suspense>
    </div>
  );
}

function AnswerView(props: { answer: Answer; panel: PanelModel }) {
  const result = () => props.answer.result;
  const isEmpty = () => result().series.length === 0 && !result().text;
  const steps = () => ('step' in props.answer.request ? props.answer.request : undefined);
  const view = createMemo(() => props.panel.state().view);
  /** Left out while the two answers are of different steps, as after a zoom. */
  const onRight = () => {
    const { request, result } = props.panel.right.value() ?? {};
    const fits = request && 'step' in request && request.step === steps()?.step;
    return fits && result ? [{ result, query: request.query, onRight: true }] : [];
  };
  return (
    <>
      <div class="panel-answer">
        <Switch
          fallback={
            <ResultTable
              result={result()}
              sort={props.panel.state().sort}
              onSort={(sort) => props.panel.update({ sort })}
            />
          }
        >
          <Match when={isEmpty() && nothingToQuery()}>
            <NoData query={props.panel.state().query} />
          </Match>
          <Match when={isEmpty()}>
            <EmptyResult
              request={props.answer.request}
              source={props.answer.source}
              onFix={props.panel.applyFix}
            />
          </Match>
          <Match when={steps()}>
            {(request) => (
              <Graph
                results={[{ result: result(), query: request().query }, ...onRight()]}
                range={request()}
                step={request().step}
                view={view()}
                colors={props.panel.colors}
                onView={props.panel.setView}
                onZoom={(range) => props.panel.setWindow(windowOf(range))}
                pictureRef={(take) => (props.panel.picture.take = take)}
              />
            )}
          </Match>
        </Switch>
      </div>
      <Show when={result().warnings.length + result().infos.length > 0}>
        <div class="panel-notes" role="group" aria-label="Warnings" tabindex={0}>
          <For each={result().warnings}>{(text) => <Notice tone="warning">{text}</Notice>}</For>
          <For each={result().infos}>{(text) => <Notice>{text}</Notice>}</For>
        </div>
      </Show>
    </>
  );
}

/** For a link opened in a browser that holds no data. */
function NoData(props: { query: string }) {
  return (
    <div class="empty" role="status">
      <p>
        {demo.error()?.message ??
          'There is no data in this browser yet. Drop a file anywhere on the page.'}
      </p>
      <div class="row">
        <Button variant="primary" onClick={() => pick('files')}>
          Choose files
        </Button>
        <Button icon="play" disabled={demo.loading()} onClick={() => void demo.run(props.query)}>
          Run it on the demo
        </Button>
      </div>
    </div>
  );
}
