import { FerulaError } from '../model/errors';
import type { Credentials, Server } from '../model/server';

/** Headers that a browser will not send, or that would change the request's meaning. */
const RESERVED = /^(authorization|cookie|host|origin|connection|(content|sec|proxy|transfer)-.*)$/i;

export function authorization(auth: Credentials): string {
  if (auth.kind === 'bearer') return `Bearer ${auth.token}`;
  const bytes = new TextEncoder().encode(`${auth.user}:${auth.password}`);
  return `Basic ${btoa(String.fromCharCode(...bytes))}`;
}

/** The headers that say who is asking. Throws, without quoting it, for text no header can hold. */
export function identityHeaders({ auth, tenant }: Server): Record<string, string> {
  if (auth?.kind === 'bearer') checkHeaderText('token', auth.token);
  if (tenant) {
    checkHeaderText('tenant', tenant.value);
    if (!/^[\w-]+$/.test(tenant.header) || RESERVED.test(tenant.header)) {
      throw new FerulaError(
        'input',
        'That cannot be the name of a tenant header. Give one such as X-Scope-OrgID or THANOS-TENANT.',
      );
    }
  }
  return {
    ...(auth && { Authorization: authorization(auth) }),
    ...(tenant && { [tenant.header]: tenant.value }),
  };
}

function checkHeaderText(what: string, text: string): void {
  if (/^[\x20-\x7e]*$/.test(text)) return;
  throw new FerulaError(
    'input',
    `The ${what} holds a character that an HTTP header cannot carry. Paste it again, as one line of plain ASCII.`,
  );
}

/** Some proxies repeat a request's credentials in their errors, and errors end up in reports. */
export function withoutSecrets(text: string, { auth }: Server): string {
  if (!auth) return text;
  const sent = authorization(auth).replace(/^\w+ /, '');
  const secrets = auth.kind === 'basic' ? [sent, auth.password] : [sent];
  return secrets.reduce(
    (rest, secret) => (secret.length > 3 ? rest.replaceAll(secret, '…') : rest),
    text,
  );
}
