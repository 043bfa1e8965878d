import { type Condition, type Dashboard, type GridItem, type Layout } from '../dashboard';
import { clamp, Json, lookUp } from '../json';
import { placeOf, repeatOf } from './classic';
import { panelReader, readLinks } from './panel';
import { isBorrowed } from './sources';
import { readVariable, sourceOfV2 } from './variables';

/** In lines of the grid. */
const ROW_HEIGHTS: Record<string, number> = { short: 5, standard: 9, tall: 14 };

/** The `spec` of a `dashboard.grafana.app/v2` resource. */
export function readV2(json: Json): Omit<Dashboard, 'title'> {
  const sources = new Map<string, string>();
  const byId = new Map(json.entries('elements').map(([, one]) => [one.text('spec.id'), one]));
  const readPanel = panelReader(sources);

  function variablesOf(owner: Json) {
    const all = owner.list('variables');
    for (const variable of all.filter((one) => one.text('kind') === 'DatasourceVariable')) {
      sources.set(variable.text('spec.name'), variable.text('spec.pluginId'));
    }
    return all.map((variable) => {
      const type = variable.text('kind').replace('Variable', '').toLowerCase();
      return readVariable(variable.at('spec'), type, sources);
    });
  }

  function itemOf(item: Json, height?: number): GridItem {
    const element = json.at('elements').key(item.text('element.name'));
    const [x, y, width] = ['x', 'y', 'width'].map((key) => item.number(key));
    const repeat = item.at('repeat');
    return {
      ...placeOf(x, y, width, height ?? item.number('height')),
      panel: readPanel(classicPanel(element.at('spec'), byId)),
      repeat: repeatOf(repeat.text('value'), repeat.text('direction'), repeat.number('maxPerRow')),
      condition: conditionOf(item),
    };
  }

  function layoutOf(layout: Json): Layout {
    const specs = (key: string) => layout.list(`spec.${key}`).map((entry) => entry.at('spec'));
    const kind = layout.text('kind');
    if (kind === 'RowsLayout' || kind === 'TabsLayout') {
      const key = kind === 'RowsLayout' ? 'rows' : 'tabs';
      const sections = specs(key).map((section) => ({
        title: section.flag('hideHeader') ? undefined : section.text('title'),
        collapsed: section.flag('collapse') && !section.flag('hideHeader'),
        repeat: section.text('repeat.value') || undefined,
        variables: variablesOf(section),
        condition: conditionOf(section),
        layout: layoutOf(section.at('layout')),
      }));
      return { kind: key, sections };
    }
    if (kind !== 'AutoGridLayout')
      return { kind: 'grid', items: specs('items').map((one) => itemOf(one)) };
    const height =
      lookUp(ROW_HEIGHTS, layout.text('spec.rowHeightMode') || 'standard') ??
      Math.ceil((layout.number('spec.rowHeight') ?? 320) / 38);
    return {
      kind: 'grid',
      columns: clamp(Math.round(layout.number('spec.maxColumnCount') ?? 3), 1, 12),
      items: specs('items').map((item) => itemOf(item, height)),
    };
  }

  return {
    links: readLinks(json),
    from: json.text('timeSettings.from'),
    to: json.text('timeSettings.to'),
    timezone: json.text('timeSettings.timezone'),
    variables: variablesOf(json),
    layout: layoutOf(json.at('layout')),
  };
}

function classicTargets(panel: Json) {
  return panel.list('data.spec.queries').map((entry) => ({
    ...entry.record('spec.query.spec'),
    refId: entry.text('spec.refId'),
    hide: entry.flag('spec.hidden') || undefined,
    datasource: entry.at('spec.datasource').raw ?? sourceOfV2(entry.at('spec.query')).raw,
  }));
}

function classicPanel(spec: Json, byId: ReadonlyMap<string, Json>): Json {
  const first = new Json(classicTargets(spec).at(0));
  const lender = isBorrowed(first.at('datasource')) ? byId.get(first.text('panelId')) : undefined;
  return new Json({
    ...spec.record(),
    ...spec.record('data.spec.queryOptions'),
    ...spec.record('vizConfig.spec'),
    type: spec.text('vizConfig.group') || spec.text('vizConfig.kind'),
    targets: classicTargets(lender?.at('spec') ?? spec),
    transformations: spec.list('data.spec.transformations').map((step) => ({
      ...step.record('spec'),
      id: step.text('group') || step.text('spec.id') || step.text('kind'),
    })),
  });
}

/** Only tests of variables count: a panel without data stays, to say why. */
function conditionOf(owner: Json): Condition | undefined {
  const group = owner.at('conditionalRendering.spec');
  const tests = group
    .list('items')
    .filter((item) => item.text('kind') === 'ConditionalRenderingVariable')
    .map((item) => ({
      variable: item.text('spec.variable'),
      operator: item.text('spec.operator'),
      value: item.text('spec.value'),
    }));
  if (tests.length === 0) return undefined;
  return {
    shows: group.text('visibility') !== 'hide',
    needsAll: group.text('condition') !== 'or',
    tests,
  };
}
