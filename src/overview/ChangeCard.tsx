import { For, Show } from 'solid-js';
import { METRIC_NAME } from '../../workers/model/labels';
import type { Steps, TimeRange } from '../../workers/model/time';
import { sentenceOf, type Change, type Ranking } from '../../workers/rank/public';
import { guessUnit } from '../graph/guess-unit';
import { formatInUnit } from '../graph/units';
import { openChanges } from '../query/page/changes';
import { openInExplorer } from '../query/page/open';
import { formatCount } from '../ui/format';
import { createSteady } from '../ui/steady';
import { loadDrawing } from './drawing';
import { LazySpark } from './LazySpark';
import { formatMoment } from './moments';
import { storedSpan } from './scene';

const MOST_STEPS = 1000;

/** The window with enough around it to see what is usual, at steps that miss no spike if they can. */
function stepsAround(window: TimeRange, interval: number): Steps {
  const length = Math.max(window.end - window.start, 20 * interval);
  const span = storedSpan() ?? window;
  const start = Math.max(span.start, window.start - 4 * length);
  const end = Math.max(start, Math.min(span.end, window.end + 1.5 * length));
  return {
    start,
    end,
    step: interval * Math.max(1, Math.ceil((end - start) / MOST_STEPS / interval)),
  };
}

/** One series of a ranking: what it did, its graph and its query. */
export function ChangeCard(props: { change: Change; window: TimeRange; ranking: Ranking }) {
  const asked = createSteady(() => {
    const [{ query, reading }, { interval }] = [props.change, props.ranking];
    const steps = stepsAround(props.window, interval);
    return { queries: [{ query }], reading, interval, steps, window: props.window };
  });
  const name = () => props.change.labels[METRIC_NAME];
  const moment = (time: number) => formatMoment(time, asked().steps);
  const edge = (time: number) => formatMoment(time, asked().steps, 4 * asked().interval);
  const explore = () => openInExplorer({ queries: [props.change.query], range: asked().steps });
  const sentence = () =>
    sentenceOf(props.change, {
      value: (value, digits) => formatInUnit(value, guessUnit(props.change.query), digits),
      time: moment,
    });
  /** Those that other changes share come first. */
  const labels = () => {
    const { shared } = props.ranking;
    const place = ([name, value]: [string, string]) => {
      const found = shared.findIndex((one) => one.name === name && one.value === value);
      return found < 0 ? shared.length : found;
    };
    return Object.entries(props.change.labels)
      .filter(([name]) => name !== METRIC_NAME)
      .sort((a, b) => place(a) - place(b))
      .map(([name, value]) => ({ name, value }));
  };

  return (
    <li class="change">
      <h3>
        <For each={name().split(/(?<=[_:.])/)}>
          {(word) => (
            <>
              {word}
              <wbr />
            </>
          )}
        </For>
      </h3>
      <p class="change-sentence">{sentence()}</p>
      <p class="change-labels small">
        <For each={labels()}>
          {({ name, value }) => (
            <>
              <span>
                <span class="muted">{name}=</span>
                {value}
              </span>{' '}
            </>
          )}
        </For>
        <Show when={props.change.alike > 0}>
          <span class="badge neutral">and {formatCount(props.change.alike)} more series</span>
        </Show>
      </p>
      <LazySpark
        of={asked()}
        load={(of, { ref }, task) => loadDrawing(of, { ref, ...of.steps }, task)}
        caption={`${edge(asked().steps.start)} – ${edge(asked().steps.end)}`}
        shade={props.window}
        onClick={explore}
        onDrag={(window) => openChanges({ window })}
      />
      <button
        type="button"
        class="change-query mono truncate"
        title={`Open in Explore: ${props.change.query}`}
        onClick={explore}
      >
        {props.change.query}
      </button>
    </li>
  );
}
