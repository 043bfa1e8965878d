import {
  createEffect,
  createMemo,
  createSignal,
  For,
  Index,
  Match,
  on,
  Show,
  Switch,
} from 'solid-js';
import { fractionDone } from '../../workers/model/task';
import type { TimeRange } from '../../workers/model/time';
import type { Change, Ranking } from '../../workers/rank/public';
import { closeChanges } from '../query/page/changes';
import { engine } from '../sources/engine';
import { Button, IconButton } from '../ui/Button';
import { formatTimeRange, plural } from '../ui/format';
import { Notice } from '../ui/Notice';
import { ProgressBar } from '../ui/ProgressBar';
import { ChangeCard } from './ChangeCard';
import { createInScene, labelFilter, setLabelFilter } from './scene';

const LIMIT = 24;
/** How many are shown at first: of those that stand out, or else of the weak ones. */
const FIRST = { standing: 8, weak: 4 };

const AGAINST = {
  past: 'against their own past',
  following: 'against what follows, as the window has too little past',
  beginning: 'against the first quarter of the window, as it covers all the data',
};

/** The series that behaved most unusually in a window, best first. */
export function Changes(props: { window: TimeRange }) {
  const answer = createInScene(
    () => props.window,
    async (window, { ref, match }, task) =>
      ref.kind === 'local'
        ? { window, ranking: await engine.changes(ref, { ...window, match, limit: LIMIT }, task) }
        : undefined,
  );
  /** Another window's answer must not stand under this one's title. */
  const ranking = () =>
    answer.value()?.window === props.window ? answer.value()?.ranking : undefined;
  createEffect(
    on(
      () => props.window,
      () => scrollTo({ top: 0 }),
    ),
  );

  return (
    <section class="section changes" aria-label="What changed" aria-busy={answer.loading()}>
      <header>
        <h2>
          What changed <span class="muted">{formatTimeRange(props.window)}</span>
        </h2>
        <IconButton small icon="close" label="Close What changed" onClick={closeChanges} />
      </header>
      <Switch>
        <Match when={answer.error()}>
          {(error) => (
            <Notice tone="error" actions={[{ label: 'Try again', run: answer.reload }]}>
              {error().message}
            </Notice>
          )}
        </Match>
        <Match when={ranking()}>
          {(ready) => <Ranked ranking={ready()} window={props.window} />}
        </Match>
        <Match when={answer.loading()}>
          <div class="changes-waiting if-slow">
            <ProgressBar
              label="Comparing every series with its past"
              fraction={fractionDone(answer.progress())}
            />
            <Button small onClick={closeChanges}>
              Cancel
            </Button>
          </div>
        </Match>
      </Switch>
    </section>
  );
}

function Ranked(props: { ranking: Ranking; window: TimeRange }) {
  const [showsAll, setShowsAll] = createSignal(false);
  const standing = createMemo(() => props.ranking.changes.filter(({ standsOut }) => standsOut));
  const weak = createMemo(() =>
    props.ranking.changes.filter(({ standsOut, score }) => !standsOut && score > 0),
  );
  const shownStanding = () => (showsAll() ? standing() : standing().slice(0, FIRST.standing));
  const shownWeak = () =>
    showsAll() ? weak() : weak().slice(0, standing().length > 0 ? 0 : FIRST.weak);
  const hidden = () =>
    standing().length + weak().length - shownStanding().length - shownWeak().length;
  const cards = (changes: () => Change[]) => (
    <Index each={changes()}>
      {(change) => <ChangeCard change={change()} window={props.window} ranking={props.ranking} />}
    </Index>
  );

  return (
    <Show
      when={props.ranking.series > 0 && props.ranking.against}
      fallback={
        <p class="muted" role="status">
          There are no samples in this window.
        </p>
      }
    >
      {(against) => (
        <>
          <div class="row" role="status">
            <p>
              <strong>
                {standing().length === 0
                  ? 'Nothing stands out'
                  : plural(standing().length, 'change stands out', 'changes stand out')}
              </strong>{' '}
              <span class="muted">
                among {plural(props.ranking.series, 'series', 'series')}, {AGAINST[against().kind]}.
              </span>
            </p>
            <Show when={props.ranking.shared.length > 0}>
              <span>They share</span>
            </Show>
            <For each={props.ranking.shared}>
              {({ name, value, count }) => (
                <Button
                  small
                  class="shared-label"
                  title="Show only the series with this label"
                  onClick={() => setLabelFilter({ ...labelFilter(), [name]: value })}
                >
                  <span class="truncate">
                    {name}=<strong>{value}</strong>
                  </span>{' '}
                  <span class="muted">
                    {count} of {standing().length}
                  </span>
                </Button>
              )}
            </For>
          </div>
          <Show when={standing().length > 0}>
            <ol class="change-list" aria-label="Changes that stand out">
              {cards(shownStanding)}
            </ol>
          </Show>
          <Show when={shownWeak().length > 0}>
            <h3 class="muted">
              {standing().length > 0
                ? 'Weaker, or like one above'
                : 'These moved the most, but not far beyond their habit'}
            </h3>
            <ol class="change-list weak" aria-label="Weaker changes">
              {cards(shownWeak)}
            </ol>
          </Show>
          <Show when={hidden() > 0 || showsAll()}>
            <div class="row">
              <Button
                small
                variant="quiet"
                icon={showsAll() ? 'chevronUp' : 'chevronDown'}
                onClick={() => setShowsAll(!showsAll())}
              >
                {showsAll() ? 'Show fewer' : `Show ${hidden()} more`}
              </Button>
            </div>
          </Show>
        </>
      )}
    </Show>
  );
}
