import { expect, test } from 'vitest';
import { language } from './language';

const { checkQuery, formatQuery } = language();
const prometheus = (version: string) => ({
  kind: 'remote',
  server: { url: 'http://localhost:9090', product: 'prometheus', version },
});

test('a query is checked and formatted in the dialect of the server', async () => {
  const query = 'holt_winters(a[5m],0.5,0.5)';
  expect(await checkQuery(prometheus('2.42.0'), query)).toBeUndefined();
  expect(await formatQuery(prometheus('2.42.0'), query)).toBe('holt_winters(a[5m], 0.5, 0.5)');
  expect((await checkQuery(prometheus('3.5.3'), query))?.message).toContain('holt_winters');
});
