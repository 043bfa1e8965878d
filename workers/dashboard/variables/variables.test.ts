import { describe, expect, test } from 'vitest';
import { patternOf } from '../pattern';
import { runAll } from '../testing/running';
import { END, panel, queryVariable } from '../testing/shop';
import type { ViewRequest } from '../view';
import { addFilters, fillQuery, fillText, type Binding } from './interpolate';

const load = async (list: object[], request?: ViewRequest) =>
  (await runAll({ templating: { list }, panels: [] }, request)).view;

describe('filling in', () => {
  const v = (values: string[], rest: Partial<Binding> = {}) => [
    { name: 'v', values, text: 'Text', ...rest },
  ];
  const multi = { isRegex: true };

  test.each<[string, Binding[], string]>([
    ['a=~"$v"', v(['a.b']), 'a=~"a.b"'],
    ['a="$v"', v(['C:\\']), 'a="C:\\\\"'],
    ['a="$v"', v(['a.b'], multi), 'a="a\\\\.b"'],
    ['a=~"[[v]]"', v(['a.b', 'c|\\'], multi), 'a=~"(a\\\\.b|c\\\\|\\\\\\\\)"'],
    ['a=~"${v}"', v([], multi), 'a=~"()"'],
    ['a=~"$v"', v(['x'], { ...multi, allValue: '.*' }), 'a=~".*"'],
    ['a="$v"', v(['"} or up{a="']), 'a="\\"} or up{a=\\""'],
    ['up{$v}', v(['job="a"']), 'up{job="a"}'],
    ['"${v:pipe}" ${v:csv} "${v:text}"', v(['a.b', 'c'], multi), '"a.b|c" a.b,c "Text"'],
    ['`${v:regex}`', v(['a.b', 'c']), '`(a\\.b|c)`'],
    ['"$1 $vv $v"', v(['$v']), '"$1 $vv $v"'],
  ])('%s', (query, scope, filled) => expect(fillQuery(query, scope)).toBe(filled));

  test('a value in a text panel stays text', () => {
    expect(fillText('<b>$v</b>', v([''], { text: '<i>' }), 'html')).toBe('<b>&#60;i&#62;</b>');
  });

  test('ad hoc filters go into every selector', () => {
    const scope = v(['job|=~|a|"b'], { isAdhoc: true });
    expect(addFilters('rate(a[5m]) / b{} + c {x="1"} offset 1m + {y="a"}', scope)).toBe(
      'rate(a{F}[5m]) / b{F} + c{F, x="1"} offset 1m + {F, y="a"}'.replaceAll('F', 'job=~"a|\\"b"'),
    );
  });
});

describe('options', () => {
  test.each<[string, object, string[]]>([
    ['label_values(job)', { sort: 2 }, ['web', 'api']],
    ['label_values(requests_total{job="api",pod!=""}, pod)', {}, ['a.1', 'a.2']],
    ['label_values({}, le)', { sort: 3 }, ['+Inf', '0.5', '2', '10']],
    ['label_names(health)', {}, ['__name__', 'job']],
    ['metrics(_b)', {}, ['memory_bytes', 'wait_bucket']],
    ['query_result(sum by (job) (healthy))', {}, [`{job="api"} 0 ${END}`]],
    ['query_result(1 + $__range_s)', {}, ['3601']],
    ['memory_bytes', { regex: '/pod="a\\.(\\d)/' }, ['1', '2']],
    ['healthy', {}, ['healthy{job="api"}']],
    ['label_values(pod)', { regex: 'a' }, []],
    ['label_values(pod)', { regex: '/^(?!a\\.1).*/' }, ['a.2', 'w"1']],
    ['label_values(job)', { regex: '/(?<value>.)(?<text>.*)/' }, ['a', 'w']],
    ['label_values(job)', { regex: '/([aeiou])/g' }, ['a', 'i', 'e']],
    ['One : 1, a\\,b ,x:y', { type: 'custom' }, ['1', 'a,b', 'x:y']],
  ])('%s %j', async (query, rest, values) => {
    const { variables, problems } = await load([queryVariable('v', query, rest)]);
    expect([variables[0].options.map(({ value }) => value), problems]).toEqual([values, []]);
  });

  test('a variable loads after those it mentions, and a stale value is dropped', async () => {
    const list = [
      queryVariable('pod', 'label_values(requests_total{job="$job"}, pod)', {
        current: { value: 'a.2' },
      }),
      queryVariable('job', 'label_values(job)', { current: { value: 'gone' } }),
    ];
    const selected = async (request?: ViewRequest) =>
      (await load(list, request)).variables.map((one) => one.selected[0]);
    expect(await selected()).toEqual(['a.2', 'api']);
    expect(await selected({ chosen: [['job', ['web']]] })).toEqual(['w"1', 'web']);
    expect(await selected({ chosen: [['job', ['new']]], insists: true })).toEqual(['', 'new']);
  });

  test('no options is no error, and hides nothing', async () => {
    const { panels, view } = await runAll({
      templating: {
        list: [
          queryVariable('one', 'label_values(cluster)'),
          queryVariable('all', 'label_values(cluster)', { includeAll: true, allValue: '.+' }),
        ],
      },
      panels: [panel('stat', ['healthy{cluster="$one", cluster=~"$all"}'])],
    });
    expect([panels[0].state, view.problems]).toEqual(['data', []]);
  });

  test('a cycle, a bad query and values that double and double all end', async () => {
    const doubling = Array.from({ length: 40 }, (_, i) => ({
      type: 'custom',
      name: `d${i + 1}`,
      query: `$d${i}$d${i}`,
    }));
    const { variables, problems } = await load([
      { type: 'custom', name: 'a', query: '$b' },
      { type: 'custom', name: 'b', query: '$a' },
      queryVariable('bad', 'query_result(sum()'),
      ...doubling,
    ]);
    expect(variables[0].selected).toEqual(['$a']);
    expect(problems).toEqual([
      expect.stringMatching(/^\$bad: .*parse error/),
      expect.stringContaining('too long'),
    ]);
  });

  test('an automatic interval follows the range', async () => {
    const auto = {
      type: 'interval',
      name: 'i',
      query: '1m,5m',
      auto: true,
      current: { value: '$__auto_interval_i' },
    };
    expect((await load([auto])).variables[0].binding.values).toEqual(['2m']);
  });
});

describe("a stranger's regex", () => {
  const long = `${'a'.repeat(5000)}!`;

  test('takes linear time where RE2 can run it', () => {
    expect(patternOf('/(a+)+$/').test(long)).toBe(false);
  });

  test.each(['/(?=(a+)+$)/', '/^(a|a)*\\1$/', '/(?<!b)a*a*a*a*b/', '/(?=a)(a{1,9}){1,9}b/'])(
    '%s is refused before it runs',
    (regex) => {
      expect(() => patternOf(regex).test(long)).toThrow('could take too long');
    },
  );

  test('may look around, where that is known to be quick', () => {
    expect(patternOf('/^((?!x|y).)*$/').test(long)).toBe(true);
    expect(patternOf('/(?<=@)(\\w+)/g').replace('a@b c@d', '<$1>')).toBe('a@<b> c@<d>');
    expect(() => patternOf('/(/')).toThrow('is not valid');
  });
});
