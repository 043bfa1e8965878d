import { FerulaError } from '../../model/errors';
import { labelValue, METRIC_NAME, putLabel, type Labels } from '../../model/labels';
import { resolveDuplicates } from '../labels/duplicates';
import { membersIn, membersOf } from '../labels/grouping';
import { pickSeries, tableOfLabels, withNameless } from '../labels/table';
import { matchGroups } from '../operators/match-groups';
import { Row } from '../runtime/row';
import { RowStore } from '../runtime/row-store';
import { mapRows, materialize } from '../runtime/vector';
import { selectNewest } from '../selection/instant';
import { compileMatchers } from '../syntax/matchers';
import type { VectorFunction } from './call';
import { currentSeries, infoNames, infoSelector } from './info-series';

/** The labels that tie a series to its info series. */
const IDENTITY = ['instance', 'job'];

/** Adds to each series the labels of the info series of its target. */
export const info: VectorFunction = async (scope, call) => {
  const { meter, grid, dialect } = scope;
  const [operand, selector] = call.args;
  const given = selector?.kind === 'selector' ? selector.matchers : [];
  const nameMatchers = infoNames(given, call);
  const dataMatchers = given.filter(({ name }) => name !== METRIC_NAME);
  const nameFilters = compileMatchers(nameMatchers, dialect);
  const optional = compileMatchers(dataMatchers, dialect).every((filter) => filter.matches(''));
  const wanted = new Set(dataMatchers.map(({ name }) => name));

  const input = await scope.vector(operand);
  const times = await selectNewest(
    scope,
    infoSelector(scope, operand, [...nameMatchers, ...dataMatchers]),
    'times',
  );
  const infos = await materialize(
    scope,
    mapRows(times, (row) => {
      if (!row.hasHistograms) return;
      const message = 'info sample should be float, and this info metric is a histogram';
      throw new FerulaError('execution', message, { span: call.span });
    }),
  );
  const matching = { on: true, labels: IDENTITY, include: [] };
  const targets = await matchGroups(meter, matching, input.labels, infos.labels);
  const ofInput = membersOf(targets.first, targets.count);
  const ofInfos = membersOf(targets.second, targets.count);
  const labelsOf = await input.labels.labelsReader();
  const infoLabelsOf = await infos.labels.labelsReader();

  const results = new RowStore(meter);
  const resultLabels: Labels[] = [];
  const [row, piece] = [new Row(grid.count), new Row(grid.count)];
  for (let target = 0; target < targets.count; target++) {
    let current: Int32Array[] | undefined;
    for (const series of membersIn(ofInput, target)) {
      while (!input.read(series, row)) await meter.pause();
      if (meter.spend(1024 + 8 * row.work)) await meter.pause();
      if (!row.trim()) continue;
      const own = labelsOf(series);
      const isInfo = nameFilters.every((filter) => filter.matches(labelValue(own, METRIC_NAME)));
      const joins = !isInfo && IDENTITY.some((name) => Object.hasOwn(own, name));
      if (joins)
        current ??= await currentSeries(
          scope,
          infos.rows,
          infoLabelsOf,
          membersIn(ofInfos, target),
        );
      const metrics = (joins && current) || [];

      // Each run of steps with the same info series is one piece, and equal pieces merge later.
      for (let from = row.from, to = from; from < row.to; from = to) {
        while (to < row.to && metrics.every((owners) => owners[to] === owners[from])) to++;
        const matched = metrics.map((owners) => owners[from]).filter((owner) => owner >= 0);
        if (matched.length === 0 && !optional && !isInfo) continue;
        piece.copy(row, from, to);
        if (results.add(piece, series))
          resultLabels.push(enrich(own, matched.map(infoLabelsOf), wanted));
      }
    }
  }
  infos.rows.release();
  const { nameless } = pickSeries(input.labels, results.sources);
  return resolveDuplicates(
    scope,
    results.drain(withNameless(tableOfLabels(meter, resultLabels), nameless)),
  );
};

/** Copies the wanted labels, or all when none is named. A series' own labels win. */
function enrich(own: Labels, infos: Labels[], wanted: ReadonlySet<string>): Labels {
  const labels = { ...own };
  for (const [name, value] of infos.flatMap((one) => Object.entries(one))) {
    if (name === METRIC_NAME || Object.hasOwn(own, name)) continue;
    if (wanted.size > 0 && !wanted.has(name)) continue;
    if (Object.hasOwn(labels, name) && labels[name] !== value) {
      throw new FerulaError('execution', `conflicting label: ${name}`);
    }
    putLabel(labels, name, value);
  }
  return labels;
}
