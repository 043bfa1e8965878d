import { timingSafeEqual } from 'hono/utils/buffer';
import { hasForeignHost, isFromForeignPage } from './origins';
import { HttpError } from './failures';

export interface AccessRules {
  /** When set, every request must carry it. Without one, `Host` must name this machine. */
  token?: string;
  /** The origins whose pages may call the API. `*` is any. */
  origins?: readonly string[];
}

/** The CORS headers for a page that is allowed in. Throws for one that is not. */
export function admitOrigin(request: Request, { origins = [] }: AccessRules): [string, string][] {
  if (!isFromForeignPage(request)) return [];
  const origin = request.headers.get('Origin');
  if (origin === null || !(origins.includes(origin) || origins.includes('*'))) {
    const flag = `--allow-origin ${origin ?? 'ORIGIN'}`;
    throw new HttpError(
      403,
      `Pages from other origins are refused. Start the server with ${flag}.`,
    );
  }
  return [
    ['Access-Control-Allow-Origin', origin],
    ['Access-Control-Allow-Methods', 'GET, POST, PUT, DELETE'],
    ['Access-Control-Allow-Headers', request.headers.get('Access-Control-Request-Headers') ?? ''],
    ['Access-Control-Expose-Headers', 'Content-Disposition'],
    ['Vary', 'Origin'],
  ];
}

export async function admitClient(request: Request, { token }: AccessRules): Promise<void> {
  if (token === undefined) {
    if (!hasForeignHost(request)) return;
    throw new HttpError(403, 'Without --token this server answers only as localhost or 127.0.0.1.');
  }
  const given = tokenOf(request.headers.get('Authorization') ?? '') ?? passwordIn(request.url);
  if (given === undefined) {
    // Asking for Basic would have a browser remember the token, and send it for any page.
    throw new HttpError(401, 'Send the token as "Authorization: Bearer TOKEN".', {
      'WWW-Authenticate': 'Bearer',
    });
  }
  if (!(await timingSafeEqual(given, token))) throw new HttpError(403, 'The token is wrong.');
}

/** InfluxDB 1's clients may send a user and password as the parameters `u` and `p`. */
function passwordIn(url: string): string | undefined {
  return new URL(url).searchParams.get('p') || undefined;
}

/** Prometheus's clients send `Bearer`, InfluxDB 2's `Token`, and InfluxDB 1's a password. */
function tokenOf(authorization: string): string | undefined {
  const [, scheme, value] = /^(bearer|token|basic) +(\S+)$/i.exec(authorization) ?? [];
  if (scheme?.toLowerCase() !== 'basic') return value;
  try {
    return atob(value).replace(/^[^:]*:/, '');
  } catch {
    return undefined;
  }
}
