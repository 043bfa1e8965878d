import { afterAll, beforeAll, expect, it } from 'vitest';
import { isKind } from '../../workers/model/errors';
import { seededRandom } from '../../workers/model/random';
import { dialectOf, type Dialect } from '../../workers/promql/dialect';
import { format } from '../../workers/promql/syntax/format';
import { CLASSIC, LATEST, randomTokens } from '../../workers/promql/syntax/testing/random-query';
import { startPrometheus, type RunningServer } from '../servers';

let server: RunningServer;
let dialect: Dialect;
beforeAll(async () => {
  server = await startPrometheus({ flags: ['--enable-feature=promql-experimental-functions'] });
  const { data } = await (await fetch(`${server.url}/api/v1/status/buildinfo`)).json();
  dialect = dialectOf(data.version);
});
afterAll(() => server.stop());

/** Each side's formatting of a query, or its reason to refuse it. */
async function formatBoth(query: string) {
  const body = new URLSearchParams({ query });
  const response = await fetch(`${server.url}/api/v1/format_query`, { method: 'POST', body });
  const { data, error } = await response.json();
  try {
    return { query, theirs: data, error, ours: format(query, dialect) };
  } catch (refusal) {
    if (!isKind(refusal, 'parse')) throw refusal;
    return { query, theirs: data, error, refusal: refusal.message };
  }
}

it('formats as Prometheus does', async () => {
  let split = 0;
  for (let seed = 0; seed < 300; seed++) {
    const { query, ours, theirs } = await formatBoth(randomTokens(CLASSIC, seed).join(' '));
    // Prometheus writes this power in a way that reads back as another tree.
    expect(ours, query).toBe(theirs?.replace(/\+(?=Inf\s+\^)/g, ''));
    if (ours?.includes('\n')) split++;
  }
  expect(split).toBeGreaterThan(50);
});

it('refuses the queries that Prometheus refuses, and no others', async () => {
  const random = seededRandom(1);
  const below = (count: number) => Math.floor(random() * count);
  const answers = [];
  for (let seed = 0; answers.length < 600; seed++) {
    const tokens = randomTokens(seed % 4 === 0 ? LATEST : CLASSIC, seed);
    if (tokens.length > 25) continue;
    const strangers = randomTokens(CLASSIC, -seed);
    const inserted = random() < 0.7 ? [strangers[below(strangers.length)]] : [];
    tokens.splice(below(tokens.length + 1), below(2), ...inserted);
    answers.push(await formatBoth(tokens.join(random() < 0.8 ? ' ' : '')));
  }
  const disputed = answers.filter(({ error, refusal }) => Boolean(error) !== Boolean(refusal));
  expect(disputed).toEqual([]);
  expect(answers.filter(({ refusal }) => !refusal).length).toBeGreaterThan(60);
});

it('agrees on the corners of the language', async () => {
  const corners = String.raw`
    1e ; 1e+ ; 1e400 ; 1.e2 ; .e1 ; 1..2 ; 0x ; 0x1p2 ; 0x1.8 ; 0b1 ; 0o7 ; 08 ; 00.5 ; 0xffffffffffffffff
    9223372036854775808 ; 0777777777777777777777777 ; infinity ; inf{} ; nan[5m] ; - - 1 ; -0 ; -NaN
    a[1s1m] ; a[1m1m] ; a[1ms1s] ; a[0s] ; a[5M] ; a[292y] ; a[293y] ; a[-5m] ; a[5m:0s] ; a[5m::] ; a[:]
    a offset 0s ; a offset +5m ; a offset --5m ; a offset 5m[5m:] ; a @ 1e19 ; a @ +1 ; a @ 0x10
    a @ 1.0005 ; a @ -0.0005 ; a @ START() ; a @ start ; (a) @ 1 ; a:b ; :a ; : ; a{} ; {} ; a{,}
    a{b="c",,} ; a{b=="c"} ; a{b:c="d"} ; {__name__="a",__name__="b"} ; {a!=""} ; {a!~""} ; {a=~"b|"}
    a{b=~"(?=c)"} ; a{b=~"\\1"} ; a{b=~"c{1001}"} ; a{b=~"c**"} ; a{b=~"[z-a]"} ; a{b=~"c)(d"}
    "\'" ; '\"' ; "\400" ; "\xff" ; "\ud800" ; "\U00110000" ; "\x1" ; "\0" ; "\a\v\177"
    sum ; sum{} ; by ; without ; offset ; and ; or ; unless ; atan2 ; bool ; on ; group_left ; start ; end
    sum(a,) ; sum() ; sum(a) by (b) by (c) ; sum by (b) (a) by (c) ; sum by (,) (a) ; sum by (a:b) (c)
    sum by (sum, bool, atan2, offset) (a) ; sum by (without) (a) ; sum by (inf) (a) ; ABS(a) ; time(1)
    a + on() 1 ; 1 + ignoring() 1 ; a + on() group_left 1 ; a + on() group_left(b) 1 ; a and on() group_left b
    a == bool bool ; a + group_left b ; a + on(b) on(c) d ; 1 and 1 ; a<-1 ; a=~b ; a!b ; (a[5m]) ; -a[5m]
    rate((a[5m])) ; count_values(("a"), b) ; label_join(a, "b", "c") ; 1[5m:] ; hour(a, b)`;
  for (const corner of corners.trim().split(/ ; |\n\s*/)) {
    const { ours, theirs } = await formatBoth(corner);
    expect.soft(ours, corner).toBe(theirs);
  }
});

it.each([
  'a +\n  * b',
  '"é世" b',
  'rate(a)',
  'rtae(a)',
  'a{b=c}',
  'abs(a, b)',
  'a + "b"',
  'a + {b=""}',
])('places the fault in %j where Prometheus does', async (query) => {
  const { error, refusal } = await formatBoth(query);
  const position = (message: string) => /\d+:\d+: parse error/.exec(message)?.[0] ?? message;
  expect(position(refusal)).toBe(position(error));
});
