import { formatCount } from '../../model/counts';
import { isKind, messageOf } from '../../model/errors';
import type { Source } from '../../model/source';
import { Pacer, type Task } from '../../model/task';
import type { TimeRange } from '../../model/time';
import { findInText } from '../../model/variables';
import { ALL, LIMITS, type Variable } from '../dashboard';
import { inLargestUnit, parseInterval, roundInterval, timeBindings } from '../steps';
import { fillQuery, fillText, type Binding, type Scope } from './interpolate';
import { askSource, listedOptions, pickOptions, tidyOptions, type Option } from './options';

/** A variable as its picker shows it. */
export interface VariableState extends Pick<
  Variable,
  'name' | 'label' | 'kind' | 'hidden' | 'multi' | 'includeAll'
> {
  options: Option[];
  /** `[ALL]` for All. */
  selected: string[];
  binding: Binding;
  problem?: string;
}

export interface VariableSetting {
  source: Source;
  range: TimeRange;
  /** The range that the variables which do not follow it ask about. */
  loadedRange: TimeRange;
  scrapeInterval: number;
  /** The user's values, by name. They go before the saved ones. */
  chosen: ReadonlyMap<string, string[]>;
  /** Keeps a chosen value that is not among the options. */
  insists: boolean;
  task: Task;
}

const AUTO = '$__auto';

/** Loads each variable after those that it mentions. One that fails has no options, and a `problem`. */
export function resolveVariables(
  variables: readonly Variable[],
  outer: Scope,
  setting: VariableSetting,
): Promise<VariableState[]> {
  const byName = new Map(variables.map((variable) => [variable.name, variable]));
  const loading = new Map<Variable, Promise<VariableState> | undefined>();

  /** Undefined for a variable that is waiting for the one that asks: in a cycle, it stays as written. */
  function load(variable: Variable): Promise<VariableState> | undefined {
    if (loading.has(variable)) return loading.get(variable);
    loading.set(variable, undefined);
    const mentioned = findInText([variable.query, variable.regex, variable.allValue].join(' '));
    const needed = [...new Set(mentioned.flatMap(({ name }) => byName.get(name) ?? []))];
    const state = Promise.all(needed.flatMap((other) => load(other) ?? [])).then((states) =>
      resolve(variable, [...outer, ...states.map(({ binding }) => binding)], setting),
    );
    loading.set(variable, state);
    return state;
  }

  return Promise.all(variables.flatMap((variable) => load(variable) ?? []));
}

async function resolve(variable: Variable, scope: Scope, setting: VariableSetting) {
  const { name, label, kind, hidden, multi, includeAll } = variable;
  let options: Option[] = [];
  let allValue = '';
  let problem: string | undefined;
  try {
    allValue = fillText(variable.allValue, scope, 'pipe');
    options = await optionsOf(variable, scope, setting);
  } catch (error) {
    if (isKind(error, 'canceled')) throw error;
    problem = messageOf(error);
  }
  if (options.splice(LIMITS.options).length > 0) {
    problem = `Only its first ${formatCount(LIMITS.options)} options are used.`;
  }
  // A dump lacks the server's external labels, such as `cluster`, and All is meant to hide nothing.
  if (options.length === 0 && allValue === '.+') allValue = '.*';
  const selected = select(variable, options, setting);
  const isAll = selected[0] === ALL;
  const texts = new Map(options.map(({ text, value }) => [value, text]));
  const values = isAll ? [...texts.keys()] : selected;
  const binding: Binding = {
    name,
    values: values.map((value) => (value === AUTO ? autoInterval(variable, setting.range) : value)),
    text: isAll ? 'All' : selected.map((value) => texts.get(value) ?? value).join(' + '),
    texts: options.some(({ text, value }) => text !== value)
      ? values.map((value) => texts.get(value) ?? value)
      : undefined,
    isRegex: multi || includeAll || (kind !== 'adhoc' && values.length > 1),
    allValue: isAll ? allValue : undefined,
    isAdhoc: kind === 'adhoc',
  };
  if (selected[0] === AUTO) binding.text = binding.values[0];
  return { name, label, kind, hidden, multi, includeAll, options, selected, binding, problem };
}

async function optionsOf(variable: Variable, scope: Scope, setting: VariableSetting) {
  const { kind, query, foreign } = variable;
  if (kind === 'custom') return tidyOptions(listedOptions(fillText(query, scope, 'csv')), 0);
  if (kind === 'interval') {
    return [...(variable.auto ? [{ text: 'auto', value: AUTO }] : []), ...listedOptions(query)];
  }
  if (kind !== 'query') return [];
  if (foreign) throw new Error(`It asks the data source "${foreign}", which is not Prometheus.`);
  const { source, scrapeInterval, task } = setting;
  const range = variable.followsRange ? setting.range : setting.loadedRange;
  const step = Math.max(scrapeInterval, roundInterval((range.end - range.start) / 1000));
  const filled = fillQuery(query, [
    ...timeBindings({ ...range, step }, step, scrapeInterval),
    ...scope,
  ]);
  const texts = await askSource(source, filled, range, task);
  const regex = fillText(variable.regex, scope, 'regex');
  const options: Option[] = [];
  await new Pacer(task.signal).each(texts.length, (i) => {
    for (const option of pickOptions(texts[i], regex)) options.push(option);
  });
  return tidyOptions(options, variable.sort);
}

function select(variable: Variable, options: Option[], setting: VariableSetting): string[] {
  const { kind, saved, multi, includeAll } = variable;
  const chosen = setting.chosen.get(variable.name);
  if (kind === 'adhoc') return (chosen ?? saved).filter(Boolean);
  if (kind === 'text') return [(chosen ?? saved).at(0) ?? variable.query];
  if (kind === 'constant') return [chosen?.at(0) ?? variable.query];

  const known = new Map(options.map(({ text, value }) => [text, value]));
  for (const { value } of options) known.set(value, value);
  for (const wanted of [chosen ?? [], saved]) {
    const insists = wanted === chosen && setting.insists;
    const isAll = (value: string) => value === ALL || (value === 'All' && !known.has(value));
    if ((includeAll || insists) && wanted.some(isAll)) return [ALL];
    const kept = wanted.flatMap(
      (value) => known.get(value.startsWith(AUTO) ? AUTO : value) ?? (insists ? value : []),
    );
    if (kept.length > 0) return multi || insists ? [...new Set(kept)] : kept.slice(0, 1);
  }
  if (includeAll) return [ALL];
  return options.length > 0 ? [options[0].value] : multi ? [] : [''];
}

function autoInterval({ auto }: Variable, { start, end }: TimeRange): string {
  const least = parseInterval(auto?.least ?? '') ?? 0;
  return inLargestUnit(Math.max(least, roundInterval((end - start) / (auto?.count ?? 30))));
}
