import { createSignal } from 'solid-js';
import { FerulaError } from '../../../workers/model/errors';
import type { ImportOptions, ImportReport } from '../../../workers/model/import-report';
import {
  isNarrowed,
  isVeryLarge,
  type DumpSurvey,
  type SurveyedFiles,
} from '../../../workers/model/opened-files';
import { DEFAULT_DATABASE } from '../../../workers/model/source';
import { databases } from '../../sources/current';
import { engine, persistence } from '../../sources/engine';
import { storageUse } from '../backup/persistence';

/** Generous: most data takes under half of it. */
const BYTES_PER_SAMPLE = 2;
const ROOM_IN_MEMORY = 1e9;

/** What the user is asked before a data folder is imported. */
export interface Choice {
  name: string;
  survey: DumpSurvey;
  isLarge: boolean;
  /** In bytes, where it may not fit. */
  lack?: { needed: number; free: number };
  /** A name for a database of its own, where the usual one holds other data. */
  ownDatabase?: string;
  /** Nothing cancels the import. */
  answer(options?: ImportOptions): void;
}

const [choices, setChoices] = createSignal<Choice[]>([]);
export const pendingChoice = () => choices().at(0);

/** The name of a file without its folder and endings, made unlike that of any database. */
function ownDatabaseFor(name: string): string {
  const base =
    name.replace(/ and [\d,]+ more files?$/, '').replace(/^.*\/|(?:\.[a-z]\w{1,4})+$/gi, '') ||
    'dump';
  let unique = base;
  const isTaken = () => unique === DEFAULT_DATABASE || databases().some((db) => db.name === unique);
  for (let n = 2; isTaken(); n++) unique = `${base}-${n}`;
  return unique;
}

async function freeBytes(): Promise<number> {
  if (persistence()?.kind !== 'disk') return ROOM_IN_MEMORY;
  const use = await storageUse();
  return use ? use.quota - use.usage : Infinity;
}

/** Asks only where a data folder is very large, may not fit, or would land among other data. */
export async function chooseOptions(
  { name, survey, hasOwnDatabases }: Omit<SurveyedFiles, 'ticket'>,
  options: ImportOptions,
): Promise<ImportOptions> {
  if (!survey || options.replace !== undefined) return options;
  const [needed, free] = [BYTES_PER_SAMPLE * survey.samples, await freeBytes()];
  const isLarge = !isNarrowed(options) && (isVeryLarge(survey) || needed > free);
  const isCrowded =
    options.db === undefined &&
    !hasOwnDatabases &&
    (await engine.imports()).some((one) => one.databases.includes(DEFAULT_DATABASE));
  if (!isLarge && !isCrowded) return options;

  const answered = await new Promise<ImportOptions | undefined>((resolve) => {
    const choice: Choice = {
      name,
      survey,
      isLarge,
      lack: needed > free ? { needed, free } : undefined,
      ownDatabase: isCrowded ? ownDatabaseFor(name) : undefined,
      answer(chosen) {
        setChoices((all) => all.filter((other) => other !== choice));
        resolve(chosen);
      },
    };
    setChoices((all) => [...all, choice]);
  });
  if (!answered) throw new FerulaError('canceled', 'Canceled.');
  return { ...options, ...answered };
}

export const usualMeasurements = (): number =>
  databases().find(({ name }) => name === DEFAULT_DATABASE)?.measurements ?? 0;

/**
 * What a text holds is known only once it has been read, so the offer of a database comes after.
 * It is made where most of the import's measurements are new among the `before` that were there.
 */
export function ownDatabaseAfter(report: ImportReport, before: number): string | undefined {
  const { options, databases: own, mappings, name } = report;
  if (before === 0 || options.db !== undefined || own.join() !== DEFAULT_DATABASE) return undefined;
  const brought = new Set(mappings.map(({ measurement }) => measurement)).size;
  return 2 * (usualMeasurements() - before) > brought ? ownDatabaseFor(name) : undefined;
}
