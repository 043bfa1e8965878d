import { createMemo, Match, Show, Switch } from 'solid-js';
import { formatLabels } from '../../workers/model/labels';
import { formatValue } from '../../workers/model/numbers';
import { summarize } from '../../workers/model/summary';
import type { TimeRange } from '../../workers/model/time';
import type { RuleDetail } from '../../workers/rules/public';
import { ColorMemory } from '../graph/colors';
import { gridOf, timeAt } from '../graph/grid';
import { guessUnit } from '../graph/guess-unit';
import { LineChart } from '../graph/LineChart';
import { toLines, type Line } from '../graph/lines';
import { formatCount } from '../ui/format';
import '../graph/graph.css';

const THRESHOLD_COLOR = 9;

interface RuleGraphProps {
  detail: RuleDetail;
  view: TimeRange;
  onZoom: (range: TimeRange) => void;
}

/** An alert's expression and its threshold, or a recording rule's series. */
export function RuleGraph(props: RuleGraphProps) {
  const colors = new ColorMemory();
  const graph = () => props.detail.graph;
  const grid = createMemo(() => gridOf(graph().series, graph(), graph().step));
  const drawable = createMemo(() => graph().series.filter(({ times }) => times.length > 0));

  function thresholdLines(): Line[] {
    const { threshold } = props.detail;
    if (!threshold) return [];
    const steps = grid();
    const times = Float64Array.from({ length: steps.count }, (_, column) => timeAt(steps, column));
    const values = times.map(() => threshold.value);
    const id = `Threshold ${threshold.op} ${formatValue(threshold.value)}`;
    const look = { color: THRESHOLD_COLOR, dashed: true };
    return [{ id, labels: {}, times, values, tops: values, ...look, ...summarize(values) }];
  }
  const lines = createMemo(() => [...toLines(drawable(), colors), ...thresholdLines()]);
  const nothing = () =>
    graph().total > 0
      ? 'These series are native histograms. Explore them to see a heatmap.'
      : 'The expression gives no series in this range.';

  return (
    <>
      <div class="graph">
        <Switch fallback={<p class="empty grow">{graph().failure ?? nothing()}</p>}>
          <Match when={drawable().length > 0}>
            <LineChart
              lines={lines()}
              range={props.view}
              grid={grid()}
              unit={guessUnit(props.detail.query)}
              stacked={false}
              nameOf={({ id, labels, dashed }) => (dashed ? id : formatLabels(labels))}
              onZoom={props.onZoom}
            />
          </Match>
        </Switch>
      </div>
      <Show when={graph().total > graph().series.length}>
        <p class="small muted">
          The graph has {graph().series.length} of {formatCount(graph().total)} series.
        </p>
      </Show>
    </>
  );
}
