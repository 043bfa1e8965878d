import type { Result } from '../model/result';
import { resultJson } from '../model/result-json';

export function success(data: unknown, warnings: readonly string[] = []): Response {
  return Response.json({ status: 'success', data, ...(warnings.length > 0 && { warnings }) });
}

export const noContent = (headers?: HeadersInit) => new Response(null, { status: 204, headers });

/** Written as fast as the client reads it. */
export function resultResponse(result: Result): Response {
  const pieces = resultJson(result);
  const encoder = new TextEncoder();
  const body = new ReadableStream({
    pull(controller) {
      const { done, value } = pieces.next();
      if (done) controller.close();
      else controller.enqueue(encoder.encode(value));
    },
  });
  return new Response(body, { headers: { 'Content-Type': 'application/json' } });
}

/** The first `limit` items, and the warning that goes with leaving some out. */
export function truncate<T>(items: T[], limit = Infinity): { items: T[]; warnings: string[] } {
  if (items.length <= limit) return { items, warnings: [] };
  return { items: items.slice(0, limit), warnings: ['results truncated due to limit'] };
}
