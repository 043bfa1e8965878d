/** Whether a host name or address can only mean this machine. IPv6 may be in brackets. */
export function isLoopback(host: string): boolean {
  return /^(localhost|127(\.\d{1,3}){3}|::1|\[::1\])$/i.test(host);
}

/**
 * A foreign page can point its own name at 127.0.0.1 and so pass for same-origin. The name that
 * it had to put in `Host` gives it away.
 */
export function hasForeignHost(request: Request): boolean {
  return !isLoopback(new URL(request.url).hostname);
}

/** Whether a page from another origin made the request. Programs send neither header. */
export function isFromForeignPage({ headers, url }: Request): boolean {
  const origin = headers.get('Origin');
  if (origin !== null) return origin.replace(/^https?:\/\//, '') !== new URL(url).host;
  // Images, links and GET forms carry no Origin.
  return ['cross-site', 'same-site'].includes(headers.get('Sec-Fetch-Site') ?? '');
}
