import {
  DEFAULT_TENANT_HEADER,
  type Credentials,
  type Server,
} from '../../../workers/model/server';
import { parseServerUrl, identityHeaders } from '../../../workers/remote/public';
import type { SavedServer } from './saved';

/** A server as the texts that a user edits. */
export interface ServerForm {
  url: string;
  login: Credentials['kind'] | 'none';
  user: string;
  password: string;
  token: string;
  remember: boolean;
  tenant: string;
  tenantHeader: string;
  db: string;
  rp: string;
  metricStore: string;
}

export function formOf({ server, login, remembered }: Partial<SavedServer>): ServerForm {
  const auth = server?.auth;
  return {
    url: server?.url ?? '',
    login: login ?? 'none',
    user: auth?.kind === 'basic' ? auth.user : '',
    password: auth?.kind === 'basic' ? auth.password : '',
    token: auth?.kind === 'bearer' ? auth.token : '',
    remember: remembered ?? false,
    tenant: server?.tenant?.value ?? '',
    tenantHeader: server?.tenant?.header ?? DEFAULT_TENANT_HEADER,
    db: server?.db ?? '',
    rp: server?.rp ?? '',
    metricStore: server?.metricStore ?? '',
  };
}

/** Throws an `input` error for a form that no request can be made from. */
export function serverOf(form: ServerForm): Server {
  const { url, auth } = parseServerUrl(form.url);
  const tenant = form.tenant.trim();
  const server: Server = {
    url,
    auth: auth ?? credentialsOf(form),
    tenant: tenant ? { header: form.tenantHeader.trim(), value: tenant } : undefined,
    db: form.db.trim() || undefined,
    rp: form.rp.trim() || undefined,
    metricStore: form.metricStore.trim() || undefined,
  };
  identityHeaders(server);
  return server;
}

function credentialsOf({ login, user, password, token }: ServerForm): Credentials | undefined {
  if (login === 'basic') return user || password ? { kind: login, user, password } : undefined;
  const bare = token.trim().replace(/^Bearer\s+/i, '');
  return login === 'bearer' && bare ? { kind: login, token: bare } : undefined;
}
