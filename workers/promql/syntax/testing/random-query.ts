import { seededRandom } from '../../../model/random';

/**
 * Rules from which queries are drawn. Tokens are set apart by spaces, and one in capitals names
 * another rule. The first choice of each rule must come to an end soonest.
 */
type Rules = Record<string, string[]>;

const choices = (text: string) => text.split(' | ');

/** The language of Prometheus 2.42. */
export const CLASSIC: Rules = {
  QUERY: choices('VECTOR | VECTOR | VECTOR | SCALAR | MATRIX | STRING'),
  VECTOR: choices(
    'SELECTOR MOVE | ( VECTOR ) | - VECTOR | + VECTOR | abs ( VECTOR ) | rate ( MATRIX ) | hour ( ) | ' +
      'clamp ( VECTOR , SCALAR , SCALAR ) | label_join ( VECTOR , STRING , STRING ) | ' +
      'Sum GROUPING ( VECTOR ) | topk ( SCALAR , VECTOR ) GROUPING | count_values ( STRING , VECTOR ) | ' +
      'VECTOR OPERATOR VECTOR | ( VECTOR ) OPERATOR MATCHING abs ( VECTOR ) | VECTOR SET VECTOR | ' +
      'VECTOR OPERATOR SCALAR',
  ),
  SCALAR: choices(
    'NUMBER | NUMBER | - SCALAR | ( SCALAR ) | time ( ) | scalar ( VECTOR ) | SCALAR ^ SCALAR | SCALAR * SCALAR',
  ),
  MATRIX: choices(
    'SELECTOR [ DURATION ] MOVE | ( VECTOR ) [ DURATION : ] MOVE | SELECTOR MOVE [ DURATION : DURATION ]',
  ),
  SELECTOR: choices(
    'up | job:http_requests:rate5m | offset | sum | up { } | node_network_receive_bytes_total { MATCHER , MATCHER , } | ' +
      '{ __name__ = "up" , MATCHER }',
  ),
  MATCHER: choices('LABEL = STRING | LABEL != STRING | LABEL =~ `\\d+.*` | LABEL !~ "a|b"'),
  LABEL: choices('job | job2 | Zone | by | on | kubernetes_namespace'),
  LABELS: choices('( LABEL ) | ( LABEL , LABEL , )'),
  STRING: choices(`"api" | "" | 'a"#b' | \`\\\n\` | "\\u00e9世界😀" | "\\x00\\t\\u200b"`),
  NUMBER: choices('1 | 0 | 2.50 | .1e-6 | 1234567 | 1e21 | 0x1F | 017 | NaN | Inf'),
  DURATION: choices('5m | 90s | 7d | 8d | 1y2w | 1500ms'),
  MOVE: choices(' |  |  | offset DURATION | offset - DURATION @ 1.5 | @ - 10 | @ end ( )'),
  GROUPING: choices(' | by LABELS | Without LABELS | by ( ) | without ( )'),
  OPERATOR: choices('+ | - | * | / | % | ^ | atan2 | == | != bool | < | >= bool'),
  SET: choices('and | Or | unless'),
  MATCHING: choices(
    'on ( ) | ignoring ( ) | on LABELS group_left | ignoring LABELS group_right ( extra , more )',
  ),
};

const ADDITIONS: Rules = {
  VECTOR: choices('info ( VECTOR , { } ) | SELECTOR smoothed MOVE'),
  MATRIX: choices('SELECTOR [ SPAN ] anchored MOVE | SELECTOR offset - ( SPAN ) [ SPAN : SPAN ]'),
  SPAN: choices(
    'DURATION | step ( ) | SPAN + SPAN | SPAN ^ SPAN | 2 * - SPAN | ( SPAN ) | max_of ( SPAN , 0 )',
  ),
  SELECTOR: choices('{ "http.requests" , MATCHER }'),
  LABEL: choices(`"a.b" | 'inf' | "plain"`),
  NUMBER: choices('1_000 | 90m | 0s'),
  DURATION: choices('300 | 0.0015'),
  OPERATOR: choices('</ | >/'),
  MATCHING: choices('fill ( - Inf ) | ignoring ( ) group_left fill_right ( 1 ) fill_left ( 0 )'),
};

export const LATEST: Rules = { ...CLASSIC };
for (const [name, added] of Object.entries(ADDITIONS)) {
  LATEST[name] = [...(CLASSIC[name] ?? []), ...added];
}

/** The tokens of a query. Nearly all are valid; the rest break a rule of types. */
export function randomTokens(rules: Rules, seed: number): string[] {
  const random = seededRandom(seed);
  const expand = (token: string, depth: number): string[] => {
    if (!Object.hasOwn(rules, token)) return token === '' ? [] : [token];
    const options = rules[token];
    const isRecursive = ['VECTOR', 'SCALAR', 'SPAN'].includes(token);
    const choice = options[isRecursive && depth > 4 ? 0 : Math.floor(random() * options.length)];
    return choice.split(' ').flatMap((part) => expand(part, depth + 1));
  };
  return expand('QUERY', 0);
}
