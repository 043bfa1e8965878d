import { formatCount } from '../model/counts';
import { isKind, messageOf } from '../model/errors';
import type { Source } from '../model/source';
import type { Task } from '../model/task';
import { HOUR, overlaps, type TimeRange } from '../model/time';
import { zoneOffset } from '../model/time-zone';
import { findInText, USUAL_SCRAPE_INTERVAL } from '../model/variables';
import {
  checkLimit,
  GRID_COLUMNS,
  LIMITS,
  type Condition,
  type Dashboard,
  type GridItem,
  type Layout,
  type Link,
  type Panel,
  type Place,
  type Section,
} from './dashboard';
import { patternOf } from './pattern';
import { findScrapeInterval, firstRange } from './time';
import { bind, bindingOf, fillText, type Scope } from './variables/interpolate';
import { resolveVariables, type VariableSetting, type VariableState } from './variables/resolve';

export interface ViewRequest {
  /** By default, the one that the dashboard opens with. */
  range?: TimeRange;
  /** The data to open on, where that is not the bulk of the source's. */
  data?: TimeRange;
  /** Of an earlier view of the same data, when only the range has changed since. */
  loaded?: DashboardView['loaded'];
  chosen?: [name: string, values: string[]][];
  insists?: boolean;
}

/** A dashboard on one source, with its variables loaded and its repeats made. No panel has run. */
export interface DashboardView {
  title: string;
  links: Link[];
  range: TimeRange;
  scrapeInterval: number;
  /** What holds until more than the range changes. Some variables ask about this range. */
  loaded: { range: TimeRange; scrapeInterval: number };
  /** Undefined when the dashboard follows the viewer's zone. */
  utcOffset?: number;
  variables: VariableState[];
  layout: PlacedLayout;
  /** What could not be done as the file asks. */
  problems: string[];
}

export type PlacedLayout =
  { kind: 'grid'; panels: PlacedPanel[] } | { kind: 'rows' | 'tabs'; sections: PlacedSection[] };

interface Placed {
  /** Tells it from all others, and stays the same when the view is made again. */
  key: string;
  /** By a condition of the dashboard's, on it or on what holds it. */
  hidden: boolean;
}

export interface PlacedSection extends Placed, Pick<Section, 'title' | 'collapsed'> {
  variables: VariableState[];
  layout: PlacedLayout;
}

/** All that running a panel needs. `scope` has only the variables that it mentions. */
export interface PanelJob {
  panel: Panel;
  scope: Scope;
}

export interface PlacedPanel extends Placed, Place, PanelJob {
  title: string;
  description: string;
  links: Link[];
}

export async function viewDashboard(
  dashboard: Dashboard,
  source: Source,
  request: ViewRequest,
  task: Task = {},
): Promise<DashboardView> {
  const now = Math.ceil(Date.now() / 1000) * 1000;
  const data = request.data ?? (await source.timeSpan(task))?.bulk;
  const asked = request.range ?? data ?? { start: now - HOUR, end: now };
  const sampled = data && overlaps(data, asked) ? data : asked;
  // If the source cannot be asked at all, each panel will say why.
  const scrapeInterval =
    request.loaded?.scrapeInterval ??
    (await findScrapeInterval(dashboard, source, sampled, task).catch((error) => {
      if (isKind(error, 'canceled')) throw error;
      return USUAL_SCRAPE_INTERVAL;
    }));
  const range = request.range ?? firstRange(dashboard, data, scrapeInterval, now);
  const { loaded = { range, scrapeInterval }, insists = false } = request;
  const loadedRange = loaded.range;
  const chosen = new Map(request.chosen);
  const placer = new Placer({ source, range, loadedRange, scrapeInterval, chosen, insists, task });
  const { variables, scope } = await placer.load(dashboard, [bind('__dashboard', dashboard.title)]);
  return {
    title: dashboard.title,
    links: placer.links(dashboard.links, scope),
    range,
    scrapeInterval,
    loaded,
    // Undefined for `browser`, as for any other name that is no zone's.
    utcOffset: zoneOffset(dashboard.timezone)?.(range.end),
    variables,
    layout: await placer.place(dashboard.layout, scope, { key: '', hidden: false }),
    problems: [...placer.problems],
  };
}

/** Of a title, description or link, which every copy has for itself. */
const LONGEST_TEXT = 20_000;

/** Makes the copies of a layout, within the limits. */
class Placer {
  readonly problems = new Set<string>();
  private readonly mentions = new Map<Panel, ReadonlySet<string>>();
  private readonly counts = { panels: 0, sections: 0, variables: 0 };

  constructor(private readonly setting: VariableSetting) {}

  async load(owner: Pick<Section, 'variables'>, outer: Scope) {
    checkLimit(
      'variables',
      (this.counts.variables += owner.variables.length),
      'With its repeats, the dashboard',
    );
    const variables = await resolveVariables(owner.variables, outer, this.setting);
    for (const { name, problem } of variables)
      if (problem) this.problems.add(`$${name}: ${problem}`);
    return { variables, scope: [...outer, ...variables.map(({ binding }) => binding)] };
  }

  async place(layout: Layout, outer: Scope, parent: Placed): Promise<PlacedLayout> {
    if (layout.kind === 'grid') return { kind: 'grid', panels: this.grid(layout, outer, parent) };
    const sections: PlacedSection[] = [];
    for (const [index, section] of layout.sections.entries()) {
      for (const [copy, copyScope] of this.copies('sections', section.repeat, outer).entries()) {
        const { variables, scope } = await this.load(section, copyScope);
        const placed = this.child(parent, index, copy, section.condition, scope);
        const title = section.title && this.text(section.title, scope);
        const inner = await this.place(section.layout, scope, placed);
        sections.push({ ...placed, title, collapsed: section.collapsed, variables, layout: inner });
      }
    }
    return { kind: layout.kind, sections };
  }

  /** Only those that lead to the web. The rest lead into a Grafana, or are a stranger's tricks. */
  links(links: Link[], scope: Scope): Link[] {
    return links
      .filter(({ url }) => /^https?:\/\//i.test(url))
      .map(({ title, url }) => ({
        title: this.text(title, scope),
        url: this.text(url, scope, 'percentencode'),
      }));
  }

  private grid(layout: Layout & { kind: 'grid' }, outer: Scope, parent: Placed): PlacedPanel[] {
    const ordered = layout.columns
      ? layout.items
      : layout.items.toSorted((a, b) => a.y - b.y || a.x - b.x);
    const groups = ordered.map((item, index) => ({
      item,
      copies: this.copies('panels', item.repeat?.variable, outer).map((scope, copy) =>
        this.panel(item, scope, this.child(parent, index, copy, item.condition, scope)),
      ),
    }));
    const all = groups.flatMap(({ copies }) => copies);
    const shown = (panels: PlacedPanel[]) => panels.filter(({ hidden }) => !hidden);
    const skyline = new Skyline();
    if (layout.columns) skyline.flow(shown(all), layout.columns);
    else {
      for (const { item, copies } of groups) {
        if (item.repeat?.perLine) skyline.flow(shown(copies), item.repeat.perLine);
        else for (const panel of shown(copies)) skyline.drop([panel]);
      }
    }
    return all;
  }

  private panel(
    { panel, x, y, width, height }: GridItem,
    scope: Scope,
    placed: Placed,
  ): PlacedPanel {
    const mentioned =
      this.mentions.get(panel) ??
      new Set(findInText(JSON.stringify(panel)).map(({ name }) => name));
    this.mentions.set(panel, mentioned);
    return {
      ...{ ...placed, x, y, width, height, panel },
      scope: scope.filter(
        (one) => one.isAdhoc || (mentioned.has(one.name) && bindingOf(scope, one.name) === one),
      ),
      title: this.text(panel.title, scope),
      description: this.text(panel.description, scope, 'html'),
      links: this.links(panel.links, scope),
    };
  }

  /** A scope for each copy. In it the variable has one value, but is escaped as before. */
  private copies(what: 'panels' | 'sections', variable: string | undefined, scope: Scope): Scope[] {
    const binding = variable === undefined ? undefined : bindingOf(scope, variable);
    const values = binding?.values.length ? binding.values : [''];
    if (values.length > LIMITS.copies) {
      this.problems.add(
        `Only the first ${LIMITS.copies} of the ${formatCount(values.length)} values of $${variable} are repeated.`,
      );
    }
    const wanted = Math.min(values.length, LIMITS.copies);
    const count = Math.min(wanted, LIMITS[what] - this.counts[what]);
    if (count < wanted)
      this.problems.add(`Only the first ${formatCount(LIMITS[what])} ${what} are shown.`);
    this.counts[what] += count;
    return values.slice(0, count).map((value, i) => {
      if (!binding) return scope;
      const text = binding.texts?.[i] ?? value;
      return [...scope, { ...binding, values: [value], texts: [text], text, allValue: undefined }];
    });
  }

  private child(
    parent: Placed,
    index: number,
    copy: number,
    condition: Condition | undefined,
    scope: Scope,
  ): Placed {
    const isShown =
      !condition || this.attempt(() => passes(condition, scope) === condition.shows, true);
    return { key: `${parent.key}/${index}.${copy}`, hidden: parent.hidden || !isShown };
  }

  private text(text: string, scope: Scope, format?: string): string {
    return this.attempt(
      () => fillText(text.slice(0, LONGEST_TEXT), scope, format).slice(0, LONGEST_TEXT),
      text,
    );
  }

  private attempt<T>(work: () => T, fallback: T): T {
    try {
      return work();
    } catch (error) {
      this.problems.add(messageOf(error));
      return fallback;
    }
  }
}

function passes({ needsAll, tests }: Condition, scope: Scope): boolean {
  const outcomes = tests.map(({ variable, operator, value }) => {
    const binding = bindingOf(scope, variable);
    const isHit = (one: string) =>
      /matches/i.test(operator) ? patternOf(value, false).test(one) : one === value;
    const hits =
      !!binding && (binding.values.some(isHit) || (binding.text === 'All' && value === 'All'));
    return hits !== operator.startsWith('not');
  });
  return needsAll ? outcomes.every(Boolean) : outcomes.some(Boolean);
}

/** How far down each column of a grid is taken. Panels float up to it. */
class Skyline {
  private readonly taken = new Array<number>(GRID_COLUMNS).fill(0);

  /** Puts panels that lie side by side on one line, and sets their `y`. */
  drop(line: Place[]): void {
    const last = line[line.length - 1];
    const [from, to] = [line[0].x, Math.min(GRID_COLUMNS, Math.ceil(last.x + last.width - 1e-9))];
    const y = Math.max(...this.taken.slice(from, to));
    for (const place of line) place.y = y;
    this.taken.fill(y + last.height, from, to);
  }

  /** Fills the width with equal columns. */
  flow(places: Place[], most: number): void {
    const columns = Math.min(most, places.length);
    for (let first = 0; first < places.length; first += columns) {
      const line = places.slice(first, first + columns);
      line.forEach((place, i) =>
        Object.assign(place, { x: (i * GRID_COLUMNS) / columns, width: GRID_COLUMNS / columns }),
      );
      this.drop(line);
    }
  }
}
