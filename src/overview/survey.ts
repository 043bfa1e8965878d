import { createEffect, createSignal, on, untrack, type Accessor } from 'solid-js';
import { loadMetrics } from '../../workers/model/metric-kind';
import type { Listing } from '../../workers/model/source';
import type { Task } from '../../workers/model/task';
import type { Glance } from '../../workers/rank/public';
import { searchMetrics } from '../metrics/metrics';
import { currentRef, sourceFor, versionOf } from '../sources/current';
import { engine } from '../sources/engine';
import type { Drawable } from './charts';
import { afterForeground, inForeground } from './foreground';
import { groupMetrics, type GroupedMetric } from './groups';
import { createInScene, sceneKey, type Scene } from './scene';

export type Surveyed = Drawable & GroupedMetric;

export interface Survey {
  moving: Surveyed[];
  still: Surveyed[];
  /** How many metrics have yet to be looked at. */
  left: number;
}

/** How many metrics are looked at first. */
const BATCH = 64;
/** So that a query stays within the 16 KB that VictoriaMetrics takes. */
const PER_REQUEST = 16;

/** A scene's metrics, and what has been learnt of them. A metric with no series has no glance. */
interface Known {
  metrics: GroupedMetric[];
  glances: Map<string, Glance | undefined>;
}

async function listMetrics({ ref, match, start, end }: Scene, task: Task): Promise<Known> {
  const listing: Listing = { start, end, match: match ? [match] : undefined };
  return {
    metrics: groupMetrics(await loadMetrics(sourceFor(ref), listing, task)),
    glances: new Map(),
  };
}

async function lookAt(metrics: GroupedMetric[], { glances }: Known, scene: Scene, task: Task) {
  const { ref, labels, start, end } = scene;
  const missing = metrics.filter(({ name }) => !glances.has(name));
  const size = ref.kind === 'local' ? missing.length : PER_REQUEST;
  for (let from = 0; from < missing.length; from += size) {
    const batch = missing.slice(from, from + size);
    const answers = await engine.glance(ref, { metrics: batch, labels, start, end }, task);
    for (const { name } of batch) glances.set(name, undefined);
    for (const glance of answers) glances.set(glance.name, glance);
  }
  return metrics.flatMap((metric): Surveyed[] => {
    const glance = glances.get(metric.name);
    return glance ? [{ ...metric, ...glance }] : [];
  });
}

/**
 * Finds out which metrics move, in the order shown, so that graphs are only ever added at the end.
 * It goes through all of a database, but asks a server only until `wanted` metrics move.
 */
export function createSurvey(search: Accessor<string>, wanted: Accessor<number>) {
  const [reach, setReach] = createSignal({ count: BATCH, isWanted: true });
  let cache: { key: string; known: Known } | undefined;

  async function take(words: string, count: number, scene: Scene, task: Task): Promise<Survey> {
    const key = untrack(() => JSON.stringify([sceneKey(), versionOf(scene.ref)]));
    if (cache?.key !== key) cache = { key, known: await listMetrics(scene, task) };
    const { known } = cache;
    const matching = new Set(searchMetrics(known.metrics, words));
    const found = known.metrics.filter((metric) => matching.has(metric));
    const all = await lookAt(found.slice(0, count), known, scene, task);
    const [moving, still] = [true, false].map((is) => all.filter(({ moves }) => moves === is));
    return { moving, still, left: Math.max(0, found.length - count) };
  }

  const survey = createInScene(
    () => ({ words: search(), ...reach() }),
    ({ words, count, isWanted }, scene, task) =>
      isWanted
        ? inForeground(take(words, count, scene, task))
        : afterForeground().then(() => take(words, count, scene, task)),
  );

  createEffect(on(search, () => setReach({ count: BATCH, isWanted: true }), { defer: true }));
  createEffect(() => {
    const { left = 0, moving = [] } = survey.value() ?? {};
    const isWanted = moving.length < wanted();
    if (left === 0 || untrack(survey.loading)) return;
    if (currentRef().kind === 'local')
      setReach(({ count }) => ({ count: (isWanted ? 2 : 8) * count, isWanted }));
    else if (isWanted) setReach(({ count }) => ({ count: count + BATCH, isWanted }));
  });
  return survey;
}
