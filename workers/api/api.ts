import { Hono, type Context } from 'hono';
import type { Engine } from '../engine/engine';
import { databaseName, DEFAULT_DATABASE } from '../model/source';
import { admitClient, admitOrigin, type AccessRules } from './access';
import { failure, HttpError, readOnlyError } from './failures';
import { invalidParameter, Parameters } from './parameters';
import { noContent } from './responses';
import type { ListTargets, Route } from './route';
import { BACKUP_ROUTE } from './routes/backup';
import { DELETE_ROUTES } from './routes/deletes';
import { INFLUX_ROUTES } from './routes/influx';
import { LISTING_ROUTES } from './routes/listings';
import { QUERY_ROUTES } from './routes/queries';
import { REMOTE_STORAGE_ROUTES } from './routes/remote-storage';
import { BUILD_INFO_ROUTE, HEALTH_ROUTES } from './routes/status';
import { TARGETS_ROUTE } from './routes/targets';
import { apiVersionOf } from './versions';

export interface ApiSettings extends AccessRules {
  /** The Prometheus version to answer as. */
  dialect?: string;
  /** Refuse every write, because the engine's store would not keep it. */
  readOnly?: boolean;
  targets?: ListTargets;
}

const PREFIXES = ['/api/v1', '/prometheus/:store/api/v1'];

const PROMETHEUS_ROUTES = [
  ...QUERY_ROUTES,
  ...LISTING_ROUTES,
  ...REMOTE_STORAGE_ROUTES,
  ...DELETE_ROUTES,
  BUILD_INFO_ROUTE,
  TARGETS_ROUTE,
];

const ROUTES: Route[] = [
  ...PROMETHEUS_ROUTES.map((route) => ({
    ...route,
    paths: PREFIXES.flatMap((prefix) => route.paths.map((path) => prefix + path)),
  })),
  ...INFLUX_ROUTES,
  ...HEALTH_ROUTES,
  BACKUP_ROUTE,
];

/** The HTTP API over an engine. Serve its `fetch`. */
export function createApi(engine: Engine, settings: ApiSettings = {}): Hono {
  const { dialect, readOnly = false, targets } = settings;
  const version = apiVersionOf(dialect);

  async function answer(route: Route, { req }: Context): Promise<Response> {
    if (route.writes && readOnly) throw readOnlyError();
    const request = req.raw;
    const path = req.param();
    const parameters = route.rawBody
      ? Parameters.ofUrl(request)
      : await Parameters.ofFormAndUrl(request);
    const source = { kind: 'local', db: databaseOf(parameters, path.store), dialect } as const;
    const task = { signal: request.signal };
    return route.answer({
      engine,
      version,
      readOnly,
      targets,
      request,
      parameters,
      path,
      source,
      task,
    });
  }

  const api = new Hono();
  api.use(async (c, next) => {
    const cors = admitOrigin(c.req.raw, settings);
    // A browser sends no credentials with a preflight.
    if (c.req.method === 'OPTIONS') c.res = noContent();
    else await admitClient(c.req.raw, settings).then(next, (error) => (c.res = failure(error)));
    for (const [name, value] of cors) c.res.headers.set(name, value);
  });
  for (const route of ROUTES) api.on([...route.methods], [...route.paths], (c) => answer(route, c));
  for (const path of new Set(ROUTES.flatMap(({ paths }) => paths))) {
    const methods = ROUTES.filter(({ paths }) => paths.includes(path)).flatMap(
      (route) => route.methods,
    );
    const Allow = methods.join(', ');
    api.all(path, () => failure(new HttpError(405, `This route takes ${Allow}.`, { Allow })));
  }
  api.notFound(({ req }) =>
    failure(new HttpError(404, `There is no route ${req.path}. Queries go to /api/v1/query.`)),
  );
  api.onError(failure);
  return api;
}

/** A metric store is a database of its own: `db@store`. */
function databaseOf(parameters: Parameters, store?: string): string {
  const db = databaseName(parameters.text('db') ?? DEFAULT_DATABASE, parameters.text('rp'));
  if (db.trim() === '') throw invalidParameter('db', 'it is blank; give a name, or leave it out');
  if (store === undefined) return db;
  if (/[@/]/.test(store)) throw new HttpError(400, `A metric store's name cannot hold "@" or "/".`);
  return `${db}@${store}`;
}
