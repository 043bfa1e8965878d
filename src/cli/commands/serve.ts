import { setFlagsFromString } from 'node:v8';
import { createApi } from '../../../workers/api/api';
import { isLoopback } from '../../../workers/api/origins';
import { createEngine, type Engine } from '../../../workers/engine/engine';
import { plural } from '../../../workers/model/counts';
import { DEFAULT_DATABASE } from '../../../workers/model/source';
import { createMemoryStore } from '../../../workers/persist/memory';
import { usageError } from '../arguments';
import { defineCommand } from '../command';
import { openFolderStore } from '../folder/folder-store';
import { openInputFiles } from '../input-files';
import { listen, LOOPBACK } from '../listen';
import { addFiles } from '../load';
import { DIALECT_OPTION, LOAD_OPTIONS, readPort } from '../options';
import { note, print } from '../output';
import { describeSpan } from '../report-text';
import { readScraping, SCRAPE_OPTIONS, scrapeInto } from '../scrape/scraping';

const API_PORT = 8086;

/** V8 would let a busy heap grow fourfold between collections, which doubles a server's memory. */
const HEAP_GROWTH = '--heap-growing-percent=50';

export const serve = defineCommand({
  usage: 'serve [FILE…] [--port N] [--data DIR] [OPTIONS]',
  summary: 'Answer the Prometheus HTTP API, for Grafana, promtool and scripts.',
  details: 'Files are imported, and backups restored, before the first request is answered.',
  options: {
    data: { value: 'DIR', help: 'Keep the data in this folder. Without it, writes are refused.' },
    port: { value: 'N', help: `The port (default: ${API_PORT}).` },
    host: { value: 'ADDRESS', help: `The address (default: ${LOOPBACK}). Others need a token.` },
    token: { value: 'SECRET', help: 'Every request must carry it (default: $FERULA_TOKEN).' },
    'allow-origin': {
      value: 'URL',
      multiple: true,
      help: 'Let pages from this origin in; * is any.',
    },
    ...SCRAPE_OPTIONS,
    ...DIALECT_OPTION,
    ...LOAD_OPTIONS,
    db: {
      value: 'NAME',
      help: `The database to import or scrape into (default: ${DEFAULT_DATABASE}).`,
    },
  },
  examples: [
    'ferula serve telegraf.lp',
    'ferula serve --data ./metrics --scrape prometheus.yml --retention 7d',
    'ferula serve --data ./metrics --allow-origin http://localhost:9470',
    'ferula serve --data ./restored full.ferula incremental.ferula',
    'FERULA_TOKEN=s3cret ferula serve dump.lp --host 0.0.0.0 --dialect 2.42',
  ],

  async run(paths, values) {
    const { data, dialect } = values;
    const host = (values.host || LOOPBACK).replace(/^\[(.*)\]$/, '$1');
    const port = readPort(values.port, API_PORT);
    const token = readToken(values.token ?? (process.env.FERULA_TOKEN || undefined), host);
    const origins = values['allow-origin']?.map(readOrigin);
    const scraping = await readScraping(values);
    const files = await openInputFiles(paths);
    const engine = await createEngine(
      data === undefined ? createMemoryStore() : await openFolder(data),
    );
    const targets = () => ({
      active: scraper?.statuses() ?? [],
      dropped: scraping?.discovery.dropped ?? [],
    });
    const api = createApi(engine, {
      dialect,
      token,
      origins,
      targets,
      readOnly: data === undefined,
    });

    // The port is taken first, so that no file is imported into a folder for nothing.
    let open = () => {};
    const loaded = new Promise<void>((resolve) => (open = resolve));
    const origin = await listen((request) => loaded.then(() => api.fetch(request)), {
      host,
      port,
      whenTaken: 'Stop what uses it, or pass --port N.',
    });
    if (files.length > 0) await addFiles(engine, files, values);
    const scraper = scraping && scrapeInto(engine, values.db ?? DEFAULT_DATABASE, scraping);
    if (data !== undefined || scraping) setFlagsFromString(HEAP_GROWTH);
    open();

    await describeData(engine);
    if (data === undefined) {
      note(
        scraping
          ? 'Scrapes are held in memory. To keep them, add --data DIR.'
          : 'This server is read-only. To accept writes, add --data DIR.',
      );
    }
    await print(`Ferula answers the Prometheus API at ${origin}`);
    return 0;
  },
});

function readToken(token: string | undefined, host: string): string | undefined {
  if (token === undefined && !isLoopback(host)) {
    throw usageError(
      `Other machines can reach ${host}, so it needs a token. Give --token, or set FERULA_TOKEN.`,
    );
  }
  if (token === undefined || /^[!-~]+$/.test(token)) return token;
  throw usageError('A token is one or more ASCII characters, with no space. Choose another.');
}

function readOrigin(text: string): string {
  if (text === '*') return text;
  if (/^https?:\/\//i.test(text) && URL.canParse(text)) return new URL(text).origin;
  throw usageError(
    `--allow-origin "${text}" is not an origin. Give one such as http://localhost:9470.`,
  );
}

async function openFolder(folder: string) {
  if (folder === '') throw usageError('--data is empty. Name a folder.');
  const store = await openFolderStore(folder);
  // A commit survives any end, so there is nothing to wait for. This only tidies the lock away.
  process.on('exit', store.close);
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit());
  return store;
}

/** A dump is old and may name its own database. Either makes a first query come back empty. */
async function describeData(engine: Engine): Promise<void> {
  for (const { name, rows, span } of await engine.databases()) {
    if (!span) continue;
    const how = name === DEFAULT_DATABASE ? '' : ` Ask for it with db=${encodeURIComponent(name)}.`;
    note(`${name}: ${plural(rows, 'row')} ${describeSpan(span)}.${how}`);
  }
}
