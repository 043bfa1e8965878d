import { formatCount } from '../model/counts';
import { labelsKey, labelValue, type Labels } from '../model/labels';
import type { TargetStatus } from '../model/scrape';
import { formatDuration, parseDuration } from '../model/time';
import { masked, shownPath, type Job, type TargetGroup } from './job';
import { relabel } from './relabel';

const PARAM = '__param_';

export interface Target {
  job: Job;
  /** In full, so it may hold secrets. */
  url: string;
  shown: Omit<TargetStatus, 'paused' | 'last'>;
  /** Why every scrape of it fails without a request. */
  fault?: string;
}

/** A job's targets after relabelling, the labels of those dropped, and why any cannot be used. */
export function findTargets(job: Job, discovered: readonly TargetGroup[] = []) {
  const targets = new Map<string, Target>();
  const dropped: Labels[] = [];
  const faults = new Set<string>();
  const usual = {
    job: job.name,
    __scheme__: job.scheme,
    __metrics_path__: job.path,
    __scrape_interval__: formatDuration(job.interval),
    __scrape_timeout__: formatDuration(job.timeout),
    ...Object.fromEntries(job.params.map(([name, [first = '']]) => [PARAM + name, first])),
  };
  for (const group of [...job.groups, ...discovered]) {
    for (const address of group.targets) {
      const before = { ...usual, ...relabel(group.labels, []), __address__: address };
      const after = relabel(before, job.relabel);
      const target = after && targetOf(job, withoutSecrets(before), after);
      if (!target) dropped.push(withoutSecrets(before));
      else if (typeof target === 'string')
        faults.add(`A target of the job ${job.name} is left out: ${target}`);
      else targets.set(target.shown.id, target);
    }
  }
  const limit = job.limits.target_limit || Infinity;
  const fault = `The job has ${formatCount(targets.size)} targets, which is over its target_limit.`;
  const kept = [...targets.values()].map((target) =>
    targets.size > limit ? { ...target, fault } : target,
  );
  return { targets: kept, dropped, faults: [...faults] };
}

function withoutSecrets(labels: Labels): Labels {
  const shown = ([name, value]: [string, string]) => {
    if (name === '__address__') return [name, value.replace(/^.*@/, '')];
    return [name, name.startsWith(PARAM) ? masked(name, value) : value];
  };
  return Object.fromEntries(Object.entries(labels).map(shown));
}

function targetOf(job: Job, discoveredLabels: Labels, all: Labels): Target | string {
  const read = (name: string) => labelValue(all, `__${name}__`);
  const address = read('address');
  const origin = `${read('scheme')}://${address}`;
  if (!/^https?:\/\/[^/\\?#@]+$/.test(origin) || !URL.canParse(origin)) {
    return `its address "${address.replace(/^.*@/, '')}" is not a host and port. A scheme goes in "scheme", and a path in "metrics_path".`;
  }
  const [interval, timeout] = ['scrape_interval', 'scrape_timeout'].map((name) =>
    parseDuration(read(name)),
  );
  if (!interval || !timeout || timeout > interval) {
    return 'its interval and timeout must be durations, and the timeout no longer than the interval.';
  }
  const params = new Map(job.params);
  for (const [name, value] of Object.entries(all).filter(([name]) => name.startsWith(PARAM))) {
    const param = name.slice(PARAM.length);
    params.set(param, [value, ...(params.get(param)?.slice(1) ?? [])]);
  }
  const url = new URL(origin);
  url.pathname = read('metrics_path');
  for (const [name, values] of params)
    for (const value of values) url.searchParams.append(name, value);
  url.searchParams.sort();
  const kept = Object.entries(all).filter(([name]) => !name.startsWith('__'));
  const labels = { instance: address, ...Object.fromEntries(kept) };
  const shownUrl = url.origin + shownPath(url);
  const id = JSON.stringify([job.name, shownUrl, interval, labelsKey(labels)]);
  return {
    job,
    url: url.href,
    shown: { id, job: job.name, url: shownUrl, labels, discoveredLabels, interval, timeout },
  };
}
