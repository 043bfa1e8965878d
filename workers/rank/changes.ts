import { withoutLabels, type Labels } from '../model/labels';
import type { Metric } from '../model/metric-kind';
import type { SeriesSet } from '../model/scan';
import { overlaps, type TimeRange } from '../model/time';
import { Best } from './best';
import { describeMove, type Finding } from './finding';
import { queryFor, selectorOf, type Reading } from './queries';
import { clip, familyOf, type Scope } from './scope';
import { scoreWindow, STANDS_OUT } from './score';
import { LabelCensus, type SharedLabel } from './shared-labels';
import { isChurn, momentOf, silencesOf, type Silence } from './silences';
import { firstInterval, positionsIn, subjectsOf, type Subject, type Track } from './tracks';

export interface Change {
  /** With the metric's name; for a histogram, without `le`. */
  labels: Labels;
  /** PromQL that shows it. */
  query: string;
  score: number;
  /** False for a weak score, and for a series that only repeats one ranked higher. */
  standsOut: boolean;
  /** How many more series of its metric stand out, or came or went at the same moment. */
  alike: number;
  finding: Finding;
  reading: Reading;
  quantile?: number;
}

export interface Ranking {
  /** Best first. */
  changes: Change[];
  shared: SharedLabel[];
  /** What the window was compared with. Absent when it holds no data. */
  against?: TimeRange & { kind: 'past' | 'following' | 'beginning' };
  /** The usual time between samples. */
  interval: number;
  /** How many series were looked at. */
  series: number;
}

/** How much of the past is read: this many samples, or for a long window this many of its lengths. */
const PAST = { samples: 1500, windows: 9 };
/** Samples that it takes to know a series at all. */
const FEWEST_SAMPLES = 20;

/** What is compared with what. */
interface Plan {
  window: TimeRange;
  against: NonNullable<Ranking['against']>;
  read: TimeRange;
  interval: number;
}

function planFor(asked: TimeRange, span: TimeRange, interval: number): Plan {
  const window = clip(asked, span);
  const { start, end } = window;
  const reach = Math.max(PAST.samples * interval, PAST.windows * (end - start));
  const margin = FEWEST_SAMPLES * interval;
  const [before, after] = [start - span.start, span.end - end];
  const around = (back: number, on: number) => clip({ start: start - back, end: end + on }, span);
  if (Math.max(before, after) < Math.min(margin, (end - start) / 4)) {
    const cut = start + (end - start) / 4;
    const against = { kind: 'beginning', start: span.start, end: cut } as const;
    return { window: { start: cut, end }, against, read: span, interval };
  }
  if (before < after && before < Math.max(margin, (end - start) / 2)) {
    const read = around(reach, reach);
    return { window, against: { kind: 'following', start: end, end: read.end }, read, interval };
  }
  // What follows tells whether a series is gone, or only comes and goes.
  const read = around(reach, (PAST.samples * interval) / 4);
  return { window, against: { kind: 'past', start: read.start, end: start }, read, interval };
}

/** A subject's best claim to have changed: a track that moved, or a silence. */
interface Candidate {
  score: number;
  set: SeriesSet;
  subject: Subject;
  track?: Track;
  silence?: Silence;
}

/** Series that tell one story. Only the first to enter keeps its score. */
interface Group {
  entered: number;
  standing: number;
}

/** The series that behaved most unusually in a window. Memory follows the largest metric and `limit`. */
export async function rankChanges(scope: Scope, asked: TimeRange, limit: number): Promise<Ranking> {
  const span = scope.spanAround(asked);
  const interval = await scope.interval(asked);
  if (!overlaps(asked, span)) return { changes: [], shared: [], interval, series: 0 };
  const plan = planFor(asked, span, interval);
  const best = new Best<{ change: Change; group: Group }>(limit);
  const census = new LabelCensus();
  const moments = new Map<string, Group>();
  let family = { name: '', group: newGroup(), best: new Best<Candidate>(limit) };
  let series = 0;

  function momentGroup(silence: Silence): Group {
    const key = `${silence.kind} ${momentOf(silence, interval)}`;
    const group = moments.get(key) ?? newGroup();
    moments.set(key, group);
    return group;
  }

  function closeFamily() {
    for (const candidate of family.best.sorted()) {
      const group = candidate.silence ? momentGroup(candidate.silence) : family.group;
      const place = Math.max(group.entered, family.group.entered);
      for (const one of new Set([group, family.group])) one.entered++;
      const score = place
        ? Math.min(candidate.score, STANDS_OUT) / Math.sqrt(place)
        : candidate.score;
      const standsOut = place === 0 && score >= STANDS_OUT;
      best.offer(score, () => ({
        group,
        change: { ...describe(candidate, plan), score, standsOut, alike: 0 },
      }));
    }
  }

  for await (const { metric, set } of scope.visit(plan.read)) {
    if (familyOf(metric) !== family.name) {
      closeFamily();
      family = { name: familyOf(metric), group: newGroup(), best: new Best(limit) };
    }
    census.add(set);
    series += set.count;
    await judgeMetric(scope, metric, set, plan, (candidate) => {
      const { score, silence, subject } = candidate;
      if (score >= STANDS_OUT) (silence ? momentGroup(silence) : family.group).standing++;
      // A quantile says more than the sum and count beside it, so it leads them if it stands out.
      const leads = subject.reading === 'buckets' && score >= STANDS_OUT;
      family.best.offer(leads ? score * 1e6 : score, () => candidate);
    });
  }
  closeFamily();

  const changes = best
    .sorted()
    .map(({ change, group }) =>
      change.standsOut ? { ...change, alike: group.standing - 1 } : change,
    );
  const shared = census.sharedBy(changes.filter((one) => one.standsOut).map((one) => one.labels));
  return { changes, shared, against: plan.against, interval, series };
}

const newGroup = (): Group => ({ entered: 0, standing: 0 });

async function judgeMetric(
  { pacer }: Scope,
  metric: Metric,
  set: SeriesSet,
  plan: Plan,
  take: (candidate: Candidate) => void,
): Promise<void> {
  const silent: { silence: Silence; moved: Candidate }[] = [];
  const otherMoments = new Set<number>();
  for (const subject of subjectsOf(metric, set, plan.read)) {
    let moved: Candidate = { score: 0, set, subject };
    for (const track of subject.tracks) {
      const { values, from, to } = facingReference(track, plan);
      const score = scoreWindow(values, from, to, track.grain);
      if (!moved.track || score > moved.score) moved = { score, set, subject, track };
    }
    const silences = silencesOf(subject.times, plan.read);
    const silence = silences.find((one) => overlaps(one, plan.window));
    for (const one of silences) {
      if (!one.length && !overlaps(one, plan.window))
        otherMoments.add(momentOf(one, plan.interval));
    }
    if (silence && moved.score < silence.score) silent.push({ silence, moved });
    else take(moved);
    if (pacer.spend(subject.times.length)) await pacer.pause();
  }
  const churns = isChurn(otherMoments, plan.read);
  for (const { silence, moved } of silent) {
    const score = churns && !silence.length ? 1 : silence.score;
    take(score > moved.score ? { score, set, subject: moved.subject, silence } : moved);
  }
}

/** The track with what it is compared with first, so reversed when that follows the window. */
function facingReference({ times, values }: Track, { window, against }: Plan) {
  const [from, to] = positionsIn(times, window);
  if (against.kind !== 'following') return { times, values, from, to };
  const { length } = times;
  return {
    times: times.toReversed(),
    values: values.toReversed(),
    from: length - to,
    to: length - from,
  };
}

function describe({ set, subject, track, silence }: Candidate, plan: Plan) {
  const all = set.labels(subject.series);
  const labels = subject.reading === 'buckets' ? withoutLabels(all, ['le']) : all;
  // Without these, the selector would also pick the series that have more labels.
  const lacking = set.labelNames
    .filter((name) => !Object.hasOwn(all, name) && set.column(name).codes.some(Boolean))
    .map((name): [string, string] => [name, '']);
  const selector = selectorOf({ ...labels, ...Object.fromEntries(lacking) });
  const reading = track?.reading ?? subject.reading;
  const quantile = track?.quantile ?? (/^(buckets|native)$/.test(reading) ? 0.5 : undefined);
  const interval = firstInterval(subject.times) ?? plan.interval;
  const finding = findingOf({ track, silence }, plan);
  const query = queryFor({
    selector,
    reading,
    quantile,
    interval,
    instant: finding.kind === 'spike',
  });
  return { labels, query, reading, quantile, finding };
}

function findingOf({ track, silence }: Pick<Candidate, 'track' | 'silence'>, plan: Plan): Finding {
  if (silence) return { kind: silence.kind, time: silence.start, length: silence.length };
  if (!track) return { kind: 'still' };
  const facing = facingReference(track, plan);
  return describeMove(facing, facing.from, facing.to);
}
