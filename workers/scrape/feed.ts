import { formatValue, parseValue } from '../model/numbers';
import type { TargetStatus } from '../model/scrape';
import type { Scraped } from './target-series';

/**
 * What `ferula --scrape` streams to its page, a line each. The command scrapes by itself: secrets
 * stay with it, and slow targets do not use up the browser's few connections to one host.
 */
export type FeedMessage = { scraped: Scraped } | { targets: TargetStatus[] };

export function encodeMessage(message: FeedMessage): string {
  if ('targets' in message) return `${JSON.stringify(message)}\n`;
  // JSON has no NaN or infinity.
  const values = message.scraped.values.map(formatValue);
  return `${JSON.stringify({ scraped: { ...message.scraped, values } })}\n`;
}

export async function* readFeed(body: ReadableStream<BufferSource>): AsyncGenerator<FeedMessage> {
  const reader = body.pipeThrough(new TextDecoderStream()).getReader();
  let rest = '';
  for (let piece; (piece = (await reader.read()).value) !== undefined;) {
    const lines = piece.split('\n');
    lines[0] = rest + lines[0];
    rest = lines.pop() ?? '';
    for (const line of lines) {
      const message = JSON.parse(line);
      if (message.scraped) message.scraped.values = message.scraped.values.map(parseValue);
      yield message;
    }
  }
}
