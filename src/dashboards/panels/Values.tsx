import { createMemo, For, Index, Match, Show, Switch, type JSX } from 'solid-js';
import type { ShownValue, ValuesDisplay } from '../../../workers/dashboard/public';
import { summarize } from '../../../workers/model/summary';
import { Swatch } from '../../graph/Swatch';
import { createSize } from '../../ui/size';
import { isClear, themed } from './colors';
import './values.css';

interface Size {
  width: number;
  height: number;
}

/** Stats, gauges, bars and pies. */
export function ValuesPanel(props: { display: ValuesDisplay }) {
  const [size, measure] = createSize();
  return (
    <div
      ref={measure}
      class="values-panel"
      role="group"
      aria-label="Values"
      tabindex={props.display.values.length > 4 ? 0 : undefined}
    >
      <Show when={size().width > 0}>
        <Switch fallback={<Tiles display={props.display} size={size()} />}>
          <Match when={props.display.kind === 'bars'}>
            <Bars display={props.display} size={size()} />
          </Match>
          <Match when={props.display.kind === 'pie'}>
            <Pie display={props.display} />
          </Match>
        </Switch>
      </Show>
    </div>
  );
}

const toneOf = ({ color }: ShownValue): JSX.CSSProperties => ({ '--tone': themed(color) });

/** About how many times its size a value's text is wide. The unit is drawn smaller. */
const emsOf = ({ text, suffix }: ShownValue) => 0.6 * text.length + 0.38 * suffix.length + 0.3;

function Figure(props: { value: ShownValue }) {
  return (
    <span class="figure truncate">
      {props.value.text}
      <small>{props.value.suffix}</small>
    </span>
  );
}

const NAME_HEIGHT = 17;
const FONT = { least: 10, readable: 12, most: 40 };

/** The number of columns that lets the values be largest, and how large that is. */
function fitTiles({ kind, values, showsName, showsValue }: ValuesDisplay, { width, height }: Size) {
  const ems = showsValue
    ? Math.max(...values.map(emsOf))
    : 0.6 * Math.max(...values.map(({ name }) => name.length));
  const longestName = Math.min(24, Math.max(...values.map(({ name }) => name.length)));
  const hasBoth = showsName && showsValue;
  const fits = values.map((_, i) => {
    const columns = i + 1;
    const [across, down] = [
      width / columns - 10,
      height / Math.ceil(values.length / columns) - (hasBoth ? NAME_HEIGHT : 0),
    ];
    const font = Math.min(
      kind === 'gauge' ? across / 4 : across / ems,
      down * (kind === 'gauge' ? 0.3 : 0.55),
    );
    // A layout that cuts the names short is the worse for it.
    return {
      columns,
      font,
      merit: font * (hasBoth ? Math.min(1, across / (6.5 * longestName)) : 1),
    };
  });
  const best = fits.reduce((a, b) => (b.merit > a.merit ? b : a));
  if (best.font >= FONT.least || values.length <= 3) {
    return {
      ...best,
      font: Math.max(FONT.least, Math.min(showsValue ? FONT.most : 22, best.font)),
    };
  }
  // Values that cannot fit get room enough to be read, and scroll.
  const columns = Math.floor(width / Math.max(ems * FONT.readable + 10, hasBoth ? 110 : 0));
  return { columns: Math.max(1, Math.min(columns, values.length)), font: FONT.readable };
}

function Tiles(props: { display: ValuesDisplay; size: Size }) {
  const fit = createMemo(() => fitTiles(props.display, props.size));
  return (
    <div
      class={`stat-tiles of-${props.display.kind}`}
      style={{
        '--columns': fit().columns,
        '--across': `${props.size.width / fit().columns}px`,
        '--figure': `${Math.floor(fit().font)}px`,
      }}
    >
      <Index each={props.display.values}>
        {(value) => (
          <div
            class={`stat-tile colors-${isClear(value().color) ? 'none' : props.display.colors}`}
            style={toneOf(value())}
            title={`${value().name}: ${value().text}${value().suffix}`}
          >
            <Show when={value().trend}>{(trend) => <Trend {...trend()} />}</Show>
            <Show
              when={props.display.kind === 'gauge'}
              fallback={
                <Show when={props.display.showsValue}>
                  <Figure value={value()} />
                </Show>
              }
            >
              <Dial value={value()} />
            </Show>
            <Show when={props.display.showsName}>
              <span
                class={props.display.showsValue ? 'stat-tile-name truncate' : 'figure truncate'}
              >
                {value().name}
              </span>
            </Show>
          </div>
        )}
      </Index>
    </div>
  );
}

function Trend(props: NonNullable<ShownValue['trend']>) {
  const line = createMemo(() => {
    const [times, values] = [props.times, props.values];
    const { min, max } = summarize(values);
    const length = times[times.length - 1] - times[0] || 1;
    return [...values]
      .flatMap((value, i) => {
        const [x, y] = [
          (times[i] - times[0]) / length,
          max > min ? (max - value) / (max - min) : 0.7,
        ];
        return Number.isFinite(value) ? `${(100 * x).toFixed(2)},${(4 + 88 * y).toFixed(1)}` : [];
      })
      .join(' ');
  });
  return (
    <svg class="trend" viewBox="0 0 100 100" preserveAspectRatio="none" aria-hidden="true">
      <polygon points={`0,100 ${line()} 100,100`} />
      <polyline points={line()} />
    </svg>
  );
}

/** A part of a circle about the origin, in turns clockwise from the top. */
function arc(radius: number, from: number, to: number): string {
  const at = (turns: number) =>
    [Math.sin, (angle: number) => -Math.cos(angle)].map((of) =>
      (radius * of(2 * Math.PI * turns)).toFixed(2),
    );
  // In two halves, as one arc cannot be a whole circle.
  const half = (turns: number) => `A${radius},${radius} 0 0 1 ${at(turns)}`;
  return `M${at(from)} ${half((from + to) / 2)} ${half(to)}`;
}

const SWEEP = 0.66;

function Dial(props: { value: ShownValue }) {
  const part = (radius: number, from: number, to: number) =>
    arc(radius, SWEEP * (from - 0.5), SWEEP * (to - 0.5));
  return (
    <svg
      class="dial"
      viewBox="-52 -52 104 82"
      role="img"
      aria-label={props.value.text + props.value.suffix}
    >
      <For each={props.value.bands}>
        {({ value, color }, i) => (
          <path
            class="band"
            d={part(49.5, value, props.value.bands.at(i() + 1)?.value ?? 1)}
            style={{ stroke: themed(color) }}
          />
        )}
      </For>
      <path class="track" d={part(41.5, 0, 1)} />
      <path class="level" d={part(41.5, 0, props.value.fraction)} />
      <text y="9" font-size={String(Math.min(20, 58 / emsOf(props.value)))}>
        {props.value.text}
        <tspan>{props.value.suffix}</tspan>
      </text>
    </svg>
  );
}

const BAR = { character: 7, leastWidth: 24, leastHeight: 18 };

/** Bars that should stand up lie down if their texts would be cut short, and there is room to. */
function standsUp({ isVertical, values, showsName }: ValuesDisplay, { width, height }: Size) {
  const letters = values.map(({ name, text, suffix }) =>
    Math.max(showsName ? name.length : 0, text.length + suffix.length),
  );
  const needed =
    height < BAR.leastHeight * values.length ? 0 : BAR.character * (Math.max(...letters) + 1);
  return isVertical && width / values.length >= Math.max(BAR.leastWidth, needed);
}

function Bars(props: { display: ValuesDisplay; size: Size }) {
  return (
    <div
      class={standsUp(props.display, props.size) ? 'bars upright' : 'bars level'}
      classList={{ named: props.display.showsName }}
    >
      <Index each={props.display.values}>
        {(value) => (
          <div
            style={{ ...toneOf(value()), '--fraction': value().fraction }}
            title={`${value().name}: ${value().text}${value().suffix}`}
          >
            <Show when={props.display.showsName}>
              <span class="stat-tile-name truncate">{value().name}</span>
            </Show>
            <span class="bar" />
            <Figure value={value()} />
          </div>
        )}
      </Index>
    </div>
  );
}

function Pie(props: { display: ValuesDisplay }) {
  const slices = createMemo(() => {
    const sizeOf = ({ value }: ShownValue) => (value > 0 && value < Infinity ? value : 0);
    const sorted = props.display.values.toSorted((a, b) => sizeOf(b) - sizeOf(a));
    const total = sorted.reduce((sum, value) => sum + sizeOf(value), 0) || 1;
    let to = 0;
    return sorted.map((value) => ({ value, from: to, to: (to += sizeOf(value) / total) }));
  });
  return (
    <div class="pie">
      <svg viewBox="-50 -50 100 100" aria-hidden="true">
        <For each={slices()}>
          {({ value, from, to }) => (
            <path
              d={`${arc(49, from, to)} ${to - from < 1 ? 'L0,0' : ''} Z`}
              style={{ fill: themed(value.color) }}
            >
              <title>{value.name}</title>
            </path>
          )}
        </For>
        <Show when={props.display.isDonut}>
          <circle r="29" />
        </Show>
      </svg>
      <div class="panel-legend columns" style={{ '--columns': 2 }}>
        <For each={slices()}>
          {({ value, from, to }) => (
            <div>
              <div class="tooltip-series" title={value.name}>
                <Swatch color={themed(value.color)} />
                <span class="truncate">{value.name}</span>
              </div>
              <div>{value.text + value.suffix}</div>
              <div class="muted">{(100 * (to - from)).toFixed(1)}%</div>
            </div>
          )}
        </For>
      </div>
    </div>
  );
}
