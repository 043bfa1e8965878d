import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { LIVE_DATABASE } from '../../../workers/model/scrape';
import { createAppServer } from '../app-server';
import { usageError } from '../arguments';
import { defineCommand } from '../command';
import { createForwarding } from '../forward';
import { openInputFiles } from '../input-files';
import { listen, LOOPBACK } from '../listen';
import { IMPORT_OPTIONS, readImportOptions, readPort } from '../options';
import { note, print } from '../output';
import { feedRoutes, readScraping, SCRAPE_OPTIONS } from '../scrape/scraping';

const OPENERS: Partial<Record<NodeJS.Platform, string[]>> = {
  darwin: ['open'],
  win32: ['rundll32', 'url.dll,FileProtocolHandler'],
};

/** Opens the program in `BROWSER`, or else the system's browser. */
function openBrowser(url: string): void {
  const { BROWSER } = process.env;
  const [program, ...args] = BROWSER ? [BROWSER] : (OPENERS[process.platform] ?? ['xdg-open']);
  const giveUp = () => note('No browser could be opened. Open that address yourself.');
  spawn(program, [...args, url], { stdio: 'ignore', detached: true })
    .on('error', giveUp)
    .on('exit', (code) => code && giveUp())
    .unref();
}

/** A browser keeps data for each origin, so another port is another, empty store. */
const APP_PORT = 9470;

/** The build puts this code in dist/cli, and the page in dist/app. */
const SITE = join(dirname(fileURLToPath(import.meta.url)), '../app');

export const app = defineCommand({
  usage: '[FILE…] [OPTIONS]',
  summary: 'Serve the app on this machine, open it in a browser, and import the files into it.',
  options: {
    port: { value: 'N', help: `The port (default: ${APP_PORT}). Each port has its own data.` },
    'no-open': { help: 'Print the address without opening a browser.' },
    remote: {
      value: 'URL',
      multiple: true,
      help: 'Add this server, and forward to it what a browser may not send itself.',
    },
    ...SCRAPE_OPTIONS,
    ...IMPORT_OPTIONS,
    db: {
      value: 'NAME',
      help: 'The database to fill (default: prom for files, live for scrapes).',
    },
  },
  examples: [
    'ferula',
    'ferula telegraf.lp --db laptop',
    'ferula --remote http://localhost:9090',
    'ferula --scrape http://localhost:9100/metrics',
  ],

  async run(paths, values) {
    const port = readPort(values.port, APP_PORT);
    const options = readImportOptions(values);
    const { remotes, routes } = createForwarding(values.remote ?? []);
    const scraping = await readScraping(values);
    const scrape = scraping && { db: values.db ?? LIVE_DATABASE, retention: scraping.retention };
    const files = await openInputFiles(paths);
    if (!existsSync(join(SITE, 'index.html'))) {
      throw usageError('The page is not built. Run `npm run build`.');
    }
    const server = createAppServer({ site: SITE, files, options, remotes, scrape }).route(
      '/',
      routes,
    );
    if (scraping) server.route('/', feedRoutes(scraping));

    const origin = await listen(server.fetch, {
      host: LOOPBACK,
      port,
      whenTaken:
        `If Ferula is running already, open http://localhost:${port}/. Otherwise stop what uses ` +
        'the port, or pass --port N; the browser keeps separate data for each port.',
    });
    // A page from the offline cache lacks the mark that this server adds, so the URL tells it too.
    const url = `${origin.replace(LOOPBACK, 'localhost')}/${files.length + remotes.length > 0 || scrape ? '?launch' : ''}`;
    await print(`Ferula is at ${url}`);
    note('Press Ctrl+C to stop.');
    if (!values['no-open']) openBrowser(url);
    return 0;
  },
});
