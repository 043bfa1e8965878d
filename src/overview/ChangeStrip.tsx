import { createMemo, createSignal, Index, Match, Show, Switch } from 'solid-js';
import { fractionDone } from '../../workers/model/task';
import { overlaps, type TimeRange } from '../../workers/model/time';
import type { Strip } from '../../workers/rank/public';
import type { Painting, Surface } from '../graph/paint';
import { Plot, type Cursor } from '../graph/Plot';
import { openChanges } from '../query/page/changes';
import { rangeOf } from '../query/time/window';
import { engine } from '../sources/engine';
import { Button } from '../ui/Button';
import { formatTime, formatTimeRange, plural } from '../ui/format';
import { Notice } from '../ui/Notice';
import { ProgressBar } from '../ui/ProgressBar';
import { themeValue } from '../ui/theme';
import { afterForeground } from './foreground';
import { formatMoment } from './moments';
import { createInScene, timing } from './scene';

/** How much is changing at each moment, with its peaks as windows to ask about. */
export function ChangeStrip(props: { window?: TimeRange }) {
  const answer = createInScene(
    () => true,
    async (_, { ref, match, start, end }, task) => {
      const range = { start, end };
      await afterForeground();
      const strip =
        ref.kind === 'local' ? await engine.changeStrip(ref, { ...range, match }, task) : undefined;
      return { range, strip };
    },
  );
  const range = () => answer.value()?.range ?? rangeOf(timing().window);
  const strip = () => answer.value()?.strip;
  const peaks = () => strip()?.peaks.toSorted((a, b) => a.start - b.start) ?? [];
  const isChosen = ({ start, end }: TimeRange) =>
    start === props.window?.start && end === props.window.end;

  return (
    <section class="card strip" aria-label="Change over time" aria-busy={answer.loading()}>
      <header>
        <h2>Change over time</h2>
        <p class="muted small truncate">
          <Switch fallback="No moment stands out. Drag to ask what changed in any window.">
            <Match when={!answer.value()}>Comparing every series with its past…</Match>
            <Match when={!strip()}>This range has too few samples to tell.</Match>
            <Match when={peaks().length > 0}>Pick a peak, or drag over any window.</Match>
          </Switch>
        </p>
        <div class="strip-peaks" role="group" aria-label="Peaks">
          <Index each={peaks()}>
            {(peak) => (
              <Button
                small
                variant={peak() === strip()?.peaks[0] && !props.window ? 'primary' : 'normal'}
                aria-pressed={isChosen(peak())}
                title={formatTimeRange(peak())}
                onClick={() => openChanges({ window: peak() })}
              >
                <span classList={{ 'visually-hidden': peak() !== strip()?.peaks[0] }}>
                  What changed at
                </span>{' '}
                {formatMoment(peak().time, range(), strip()?.step)}
              </Button>
            )}
          </Index>
          <Button
            small
            variant="quiet"
            title="What changed in the whole range"
            onClick={() => openChanges({ window: range() })}
          >
            Whole range
          </Button>
        </div>
      </header>
      <div class="strip-plot">
        <Show when={answer.loading() && !answer.value()}>
          <div class="strip-progress if-slow">
            <ProgressBar
              label="Comparing every series"
              fraction={fractionDone(answer.progress())}
              thin
            />
          </div>
        </Show>
        <Show
          when={answer.error()}
          fallback={<Bars strip={strip()} range={range()} shade={props.window} />}
        >
          {(error) => (
            <Notice tone="error" actions={[{ label: 'Try again', run: answer.reload }]}>
              {error().message}
            </Notice>
          )}
        </Show>
      </div>
    </section>
  );
}

const NO_STRIP: Strip = { start: 0, step: 60_000, heights: new Float64Array(), peaks: [] };

function Bars(props: { strip?: Strip; range: TimeRange; shade?: TimeRange }) {
  const [cursor, setCursor] = createSignal<Cursor>();
  const strip = () => props.strip ?? { ...NO_STRIP, start: props.range.start };
  const top = createMemo(() => Math.ceil(Math.max(2, ...strip().heights)));
  const sliceAt = (time: number) => Math.floor((time - strip().start) / strip().step);

  const paint = createMemo(() => {
    const { start, step, heights, peaks } = strip();
    const [most, hot, calm] = [top(), themeValue('--flame'), themeValue('--border-strong')];
    return function* ({ context, x, y, pixelRatio }: Surface): Painting {
      for (const [slice, height] of heights.entries()) {
        const from = start + slice * step;
        const middle = { start: from + step / 2, end: from + step / 2 };
        const width = x(from + step) - x(from);
        const gap = width > 4 * pixelRatio ? pixelRatio : 0;
        const tall = Math.max(2 * pixelRatio, y(0) - y(height / most));
        context.fillStyle = height > 0 && peaks.some((peak) => overlaps(peak, middle)) ? hot : calm;
        context.beginPath();
        context.roundRect(x(from) + gap, y(0) - tall, width - 2 * gap, tall, pixelRatio);
        context.fill();
      }
      yield heights.length;
    };
  });

  return (
    <Plot
      label="How many metrics change at each moment"
      range={props.range}
      shade={props.shade}
      grid={{ start: strip().start, step: strip().step, count: sliceAt(props.range.end) + 1 }}
      ticks={[
        { position: 0, label: '0' },
        { position: 1, label: `${top()} metrics` },
      ]}
      paint={paint()}
      highlight={() => undefined}
      onCursor={setCursor}
      nextPosition={({ position }) => position}
      onZoom={(window) => openChanges({ window })}
      tooltip={
        <Show when={props.strip && cursor()}>
          {(at) => (
            <>
              <div class="muted">
                {formatTime(strip().start + sliceAt(at().time) * strip().step)}
              </div>
              {plural(
                Math.round(strip().heights[sliceAt(at().time)] ?? 0),
                'metric changes',
                'metrics change',
              )}
            </>
          )}
        </Show>
      }
    />
  );
}
