import { existsSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { messageOf } from '../../../workers/model/errors';
import type { Labels } from '../../../workers/model/labels';
import { compileRegex, escapeRegex } from '../../../workers/model/regex';
import type { LocatedRemark } from '../../../workers/model/remark';
import { DEFAULT_SCRAPE_INTERVAL } from '../../../workers/model/scrape';
import { readConfig, readGroups } from '../../../workers/scrape/config';
import { jobOfUrl, type Job, type TargetGroup } from '../../../workers/scrape/job';
import { findTargets, type Target } from '../../../workers/scrape/targets';
import { usageError } from '../arguments';
import { openInputFiles, textOf } from '../input-files';
import { note } from '../output';

const LARGEST_FILE = 16 * 2 ** 20;
const IS_ADDRESS = /^(\w+:\/\/|[^/\\]+:\d+([/?]|$))/;

async function readSmallFile(path: string): Promise<string> {
  const [file, ...others] = await openInputFiles([path]);
  if (!file || others.length > 0 || file.size > LARGEST_FILE)
    throw usageError(`${path} is not one file of at most 16 MiB.`);
  return textOf(file);
}

/** Throws the errors, and prints the warnings. */
function heed(path: string, remarks: LocatedRemark[]): void {
  const spell = ({ line, message }: LocatedRemark) => `${path}:${line}: ${message}`;
  const errors = remarks.filter(({ severity }) => severity === 'error');
  if (errors.length > 0) throw usageError(errors.slice(0, 5).map(spell).join(' '));
  for (const remark of remarks) note(`warning: ${spell(remark)}`);
}

async function readJobs(named: string, interval?: number): Promise<Job[]> {
  if (IS_ADDRESS.test(named) && !existsSync(named))
    return [jobOfUrl(named, interval ?? DEFAULT_SCRAPE_INTERVAL)];
  const { jobs, remarks } = readConfig(await readSmallFile(named), interval, (path) =>
    resolve(dirname(named), path),
  );
  heed(named, remarks);
  if (jobs.length === 0)
    throw usageError(`${named} has no job to scrape. Give it "scrape_configs".`);
  return jobs;
}

async function filesLike(pattern: string): Promise<string[]> {
  const { matches } = compileRegex(basename(pattern).split('*').map(escapeRegex).join('.*'));
  const names = await readdir(dirname(pattern)).catch(() => []);
  return names
    .filter(matches)
    .sort()
    .map((name) => join(dirname(pattern), name));
}

interface TargetFile {
  text?: string;
  groups: TargetGroup[];
}

/** The targets that `--scrape` names. Nothing else is ever fetched. */
export class Discovery {
  targets: Target[] = [];
  dropped: Labels[] = [];
  private files = new Map<string, TargetFile>();
  private told = new Set<string>();

  private constructor(private readonly jobs: readonly Job[]) {}

  /** Follows the files of `file_sd_configs` for as long as the process lives. */
  static async open(named: readonly string[], interval?: number): Promise<Discovery> {
    const jobs: Job[] = [];
    for (const one of named) jobs.push(...(await readJobs(one, interval)));
    const discovery = new Discovery(jobs);
    await discovery.refresh(true);
    const later = () => setTimeout(() => void discovery.refresh(false).then(later), 1000).unref();
    if (jobs.some(({ files }) => files.length > 0)) later();
    return discovery;
  }

  private async refresh(isFirst: boolean): Promise<void> {
    const before = this.files;
    const pathsOfJob = await Promise.all(
      this.jobs.map(async ({ files }) => (await Promise.all(files.map(filesLike))).flat()),
    );
    this.files = new Map();
    for (const path of new Set(pathsOfJob.flat()))
      this.files.set(path, await this.read(path, before.get(path)));
    const isSame =
      this.files.size === before.size &&
      [...this.files].every(([path, file]) => file === before.get(path));
    if (isSame && !isFirst) return;
    const found = this.jobs.map((job, i) =>
      findTargets(
        job,
        pathsOfJob[i].flatMap((path) => this.files.get(path)?.groups ?? []),
      ),
    );
    this.targets = found.flatMap(({ targets }) => targets);
    this.dropped = found.flatMap(({ dropped }) => dropped);
    for (const fault of found.flatMap(({ faults }) => faults)) this.warn(fault);
    const ids = new Set<string>();
    for (const { id, url } of this.targets.map(({ shown }) => shown)) {
      if (ids.has(id))
        this.warn(`${url} is named twice with the same labels, so only the last is scraped.`);
      ids.add(id);
    }
  }

  /** A file that is broken keeps the targets that it had. */
  private async read(path: string, known: TargetFile = { groups: [] }): Promise<TargetFile> {
    let text: string | undefined;
    try {
      text = await readSmallFile(path);
      if (text === known.text) return known;
      const { groups, remarks } = readGroups(text);
      heed(path, remarks);
      return {
        text,
        groups: groups.map(({ targets, labels }) => ({
          targets,
          labels: { ...labels, __meta_filepath: path },
        })),
      };
    } catch (error) {
      this.warn(messageOf(error));
      return Object.assign(known, { text });
    }
  }

  private warn(message: string): void {
    if (!this.told.has(message)) note(`warning: ${message}`);
    this.told.add(message);
  }
}
