import {
  GRID_COLUMNS,
  type Dashboard,
  type GridItem,
  type Place,
  type Section,
} from '../dashboard';
import { clamp, Json } from '../json';
import { panelReader, readLinks } from './panel';
import { isBorrowed } from './sources';
import { readVariable } from './variables';

const PIXELS_PER_LINE = 38;
const TALLEST = 100;

/** Keeps a place on the grid, whatever the file says. */
export function placeOf(x = 0, y = 0, width = 6, height = 3): Place {
  const columns = clamp(Math.round(width), 1, GRID_COLUMNS);
  return {
    x: clamp(Math.round(x), 0, GRID_COLUMNS - columns),
    y,
    width: columns,
    height: clamp(Math.round(height), 1, TALLEST),
  };
}

export function repeatOf(variable: string, direction: string, perLine = 4): GridItem['repeat'] {
  if (!variable) return undefined;
  return {
    variable,
    perLine: direction === 'v' ? undefined : clamp(Math.round(perLine) || 4, 1, 24),
  };
}

/** Grafana used to save the copies that a repeat had made. */
const isOriginal = (json: Json) =>
  json.has() &&
  !json.has('repeatPanelId') &&
  !json.flag('repeatByRow') &&
  !json.flag('repeatedByRow') &&
  !((json.text('type') === 'row' || json.isList('panels')) && json.has('repeatIteration'));

export function readClassic(json: Json): Omit<Dashboard, 'title'> {
  const variables = json.list('templating.list');
  const sources = new Map([
    ...json.list('__inputs').map((input) => [input.text('name'), input.text('pluginId')] as const),
    ...variables
      .filter((variable) => variable.text('type') === 'datasource')
      .map((variable) => [variable.text('name'), variable.text('query')] as const),
  ]);
  const saved = [...json.list('panels'), ...json.list('rows')].flatMap((one) => [
    one,
    ...one.list('panels'),
  ]);
  const byId = new Map(saved.map((panel) => [panel.text('id'), panel]));
  const readPanel = panelReader(sources);
  const isBeforeMerges = (json.number('schemaVersion') ?? Infinity) < 31;

  /** With what the panel takes from the file's library, or from another panel. */
  function complete(own: Json): Json {
    const model = json.at('__elements').key(own.text('libraryPanel.uid')).record('model');
    const panel = new Json({ ...own.record(), ...model });
    if (!isBorrowed(panel.at('datasource'))) return panel;
    const lender = byId.get(panel.list('targets').at(0)?.text('panelId') ?? '');
    const { targets, datasource, interval } = lender?.record() ?? {};
    return new Json({ ...panel.record(), targets, datasource, interval });
  }

  function itemOf(own: Json, place: Place): GridItem {
    const panel = readPanel(complete(own));
    if (isBeforeMerges) {
      panel.transformations = panel.transformations.flatMap((step) =>
        step.id === 'labelsToFields' ? [step, { id: 'merge', options: {} }] : [step],
      );
    }
    const span = own.number('minSpan');
    const perLine = own.number('maxPerRow') ?? (span ? Math.floor(12 / span) : undefined);
    const repeat = repeatOf(own.text('repeat'), own.text('repeatDirection'), perLine);
    return { ...place, panel, repeat };
  }

  const hasRows = json.list('panels').length === 0 && json.isList('rows');
  return {
    links: readLinks(json),
    from: json.text('time.from'),
    to: json.text('time.to'),
    timezone: json.text('timezone'),
    variables: variables.map((variable) => readVariable(variable, variable.text('type'), sources)),
    layout: { kind: 'rows', sections: (hasRows ? oldRows : gridRows)(json, itemOf) },
  };
}

type ReadItem = (panel: Json, place: Place) => GridItem;

function sectionOf(row: Json, hasHeader: boolean, items: GridItem[]): Section {
  return {
    title: hasHeader ? row.text('title') : undefined,
    collapsed: row.flag('collapsed') || row.flag('collapse'),
    repeat: row.text('repeat') || undefined,
    variables: [],
    layout: { kind: 'grid', items },
  };
}

/** A row owns the panels that follow it, and those that it holds while collapsed. */
function gridRows(json: Json, itemOf: ReadItem): Section[] {
  const place = (panel: Json) =>
    placeOf(...[...'xywh'].map((key) => panel.number(`gridPos.${key}`)));
  const rows = [{ row: new Json(undefined), panels: [] as Json[] }];
  for (const panel of json.list('panels').sort((a, b) => place(a).y - place(b).y)) {
    if (panel.text('type') === 'row') rows.push({ row: panel, panels: panel.list('panels') });
    else rows[rows.length - 1].panels.push(panel);
  }
  return rows
    .filter(({ row, panels }) => (row.has() ? isOriginal(row) : panels.length > 0))
    .map(({ row, panels }) => {
      const items = panels.filter(isOriginal).map((panel) => itemOf(panel, place(panel)));
      return sectionOf(row, row.has(), items);
    });
}

/** Before the grid, panels flowed through rows of twelve columns. */
function oldRows(json: Json, itemOf: ReadItem): Section[] {
  const rows = json.list('rows').filter(isOriginal);
  const hasHeaders = rows.some((row) =>
    ['showTitle', 'collapse', 'repeat'].some((key) => row.flag(key)),
  );
  return rows.map((row) => {
    let [x, y] = [0, 0];
    const items = row
      .list('panels')
      .filter(isOriginal)
      .map((panel) => {
        const pixels = parseInt(panel.text('height')) || parseInt(row.text('height')) || 250;
        const width = 2 * Math.floor(panel.number('span') || 4);
        if (x + width > GRID_COLUMNS) [x, y] = [0, y + 1];
        const place = placeOf(x, y, width, Math.ceil(Math.max(90, pixels) / PIXELS_PER_LINE));
        x += place.width;
        return itemOf(panel, place);
      });
    return sectionOf(row, hasHeaders, items);
  });
}
