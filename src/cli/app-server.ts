import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { serveStatic } from '@hono/node-server/serve-static';
import { Hono } from 'hono';
import { hasForeignHost, isFromForeignPage } from '../../workers/api/origins';
import { LAUNCH_PATH, type Launch } from '../../workers/model/launch';
import type { LocalFile } from './input-files';

interface AppSettings extends Omit<Launch, 'files'> {
  /** The folder of the built page. */
  site: string;
  files: readonly LocalFile[];
}

/** Serves the page, and under `/ferula/` what only the page may have. More routes may be added. */
export function createAppServer({ site, files, ...rest }: AppSettings): Hono {
  const launch: Launch = {
    files: files.map(({ name, size, modified, slice }, i) => ({
      name,
      size,
      modified,
      url: `/ferula/files/${i}`,
      hasRanges: slice !== undefined,
    })),
    ...rest,
  };
  const server = new Hono();

  server.use(async (c, next) => {
    if (hasForeignHost(c.req.raw)) return c.text('Ferula answers only as localhost.\n', 403);
    // A link on another site may lead to the page, and to nothing else.
    const isLink =
      c.req.header('Sec-Fetch-Dest') === 'document' &&
      c.req.method === 'GET' &&
      (c.req.path === '/' || c.req.path === '/index.html');
    if (isFromForeignPage(c.req.raw) && !isLink) {
      return c.text('Ferula answers only its own page.\n', 403);
    }
    c.header('X-Content-Type-Options', 'nosniff');
    c.header('Cache-Control', c.req.path.startsWith('/ferula/') ? 'no-store' : 'no-cache');
    return next();
  });

  server.get(LAUNCH_PATH, (c) => c.json(launch));
  launch.files.forEach(({ url }, i) => {
    const headers = { 'Content-Type': 'application/octet-stream' };
    const { size, slice, stream } = files[i];
    server.get(url, async (c) => {
      const [start, last] =
        /^bytes=(\d+)-(\d+)$/
          .exec(c.req.header('Range') ?? '')
          ?.slice(1)
          .map(Number) ?? [];
      if (!slice || !(start <= last && last < size)) return c.body(stream(), 200, headers);
      const range = { 'Content-Range': `bytes ${start}-${last}/${size}` };
      return c.body(await slice(start, last + 1).arrayBuffer(), 206, { ...headers, ...range });
    });
  });
  server.on('GET', ['/', '/index.html'], async (c) => {
    const page = await readFile(join(site, 'index.html'), 'utf8');
    return c.html(page.replace('</head>', '<meta name="ferula-launch" /></head>'));
  });
  const serveSite = serveStatic({ root: site });
  server.get('*', (c, next) => (c.req.path.startsWith('/ferula/') ? next() : serveSite(c, next)));
  return server;
}
