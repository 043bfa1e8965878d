import { createMemo, For, Show } from 'solid-js';
import {
  SIDES,
  type Both,
  type Comparison,
  type SeriesComparison,
} from '../../workers/compare/public';
import type { TimeRange } from '../../workers/model/time';
import { gridOf } from '../graph/grid';
import { guessUnit } from '../graph/guess-unit';
import { LineChart } from '../graph/LineChart';
import type { Line } from '../graph/lines';
import { formatCount } from '../ui/format';
import { differenceLines, overlaidLines } from './lines';
import { SIDE_COLORS, SideMark } from './SideMark';
import '../graph/graph.css';

const MOST_DRAWN = 100;
const DIFFERENCE_COLORS = { matches: 9, differs: 5 };

interface ChartsProps {
  comparison: Comparison;
  names: Both<string>;
  /** Drawn alone when given. */
  picked?: SeriesComparison;
  shade?: TimeRange;
  onZoom: (range: TimeRange) => void;
}

/** Both answers on one graph, and their difference on another. */
export function Charts(props: ChartsProps) {
  const drawn = createMemo(() =>
    props.picked ? [props.picked] : props.comparison.series.slice(0, MOST_DRAWN),
  );
  const overlaid = createMemo(() => overlaidLines(drawn(), props.names, SIDE_COLORS));
  const differences = createMemo(() => differenceLines(drawn(), DIFFERENCE_COLORS));

  function Chart(own: { lines: Line[] }) {
    return (
      <div class="graph">
        <LineChart
          lines={own.lines}
          range={props.comparison}
          grid={gridOf([], props.comparison, props.comparison.step)}
          unit={guessUnit(props.comparison.query)}
          shade={props.shade}
          stacked={false}
          nameOf={({ id }) => id}
          onZoom={props.onZoom}
        />
      </div>
    );
  }

  return (
    <div class="compare-charts">
      <section class="section" aria-label="Both answers">
        <header>
          <h3>
            Both answers
            <Show when={!props.picked && props.comparison.series.length > MOST_DRAWN}>
              <span class="muted">
                , the worst {MOST_DRAWN} of {formatCount(props.comparison.series.length)} series
              </span>
            </Show>
          </h3>
          <For each={SIDES}>
            {(side) => (
              <span class="compare-key small">
                <SideMark side={side} />
                <span class="truncate">{props.names[side]}</span>
              </span>
            )}
          </For>
        </header>
        <Chart lines={overlaid()} />
      </section>
      <section class="section" aria-label="Difference">
        <header>
          <h3>Difference</h3>
          <span class="small muted truncate">
            {props.names.right} minus {props.names.left}
          </span>
        </header>
        <Show
          when={differences().length > 0}
          fallback={<p class="graph empty">There is no point that both sides have.</p>}
        >
          <Chart lines={differences()} />
        </Show>
      </section>
    </div>
  );
}
