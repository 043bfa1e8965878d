import type { Diagnosis, Fix } from '../model/explanation';
import { labelValue, METRIC_NAME, type Labels } from '../model/labels';
import {
  isComparison,
  isSetOperator,
  type Binary,
  type Call,
  type Matching,
} from '../promql/syntax/ast';
import type { Probe } from './probe';
import { showOnly, spellNames } from './rewrite';

const NAMES_SHOWN = 4;

function spellPairing({ on, labels }: Matching): string {
  return on || labels.length > 0 ? ` ${on ? 'on' : 'ignoring'} ${spellNames(labels)}` : '';
}

/** For an operator whose operands both have series. */
export async function binaryCause(probe: Probe, binary: Binary): Promise<Diagnosis | undefined> {
  const { op, left, right, matching, span } = binary;
  if (op === 'unless') {
    const message =
      'Every series on the left has a match on the right, so unless removes them all.';
    return {
      cause: 'filtered',
      span,
      message,
      fixes: [showOnly(probe, 'Show the left side', left)],
    };
  }
  const paired = `(${probe.text(left)}) and${matching && spellPairing(matching)} (${probe.text(right)})`;
  if (matching && (await probe.isEmpty(paired))) return mismatchCause(probe, binary, matching);
  if (!isComparison(binary.op)) return undefined;

  const filtered = left.type === 'vector' ? left : right;
  const [least, most] = await Promise.all(
    (['min', 'max'] as const).map(async (extreme) => {
      const { series } = await probe.run(`${extreme}(${probe.text(filtered)})`);
      const values = series.at(0)?.values.filter((value) => !Number.isNaN(value));
      return values?.length
        ? Number(values.reduce((a, b) => Math[extreme](a, b)).toPrecision(4))
        : NaN;
    }),
  );
  const seen =
    least === most || Number.isNaN(least) ? `are all ${least}` : `run from ${least} to ${most}`;
  const message = `The comparison ${op} is false everywhere, and filters out every series. The values ${seen}.`;
  const fix = {
    label: 'Remove the comparison',
    query: probe.replacing(binary, probe.text(filtered)),
  };
  return { cause: 'filtered', span, message, fixes: [fix] };
}

function valuesByLabel(side: Labels[]): Map<string, Set<string>> {
  const values = new Map<string, Set<string>>();
  for (const labels of side) {
    for (const [name, value] of Object.entries(labels)) {
      if (name !== METRIC_NAME)
        values.set(name, (values.get(name) ?? new Set<string>()).add(value));
    }
  }
  return values;
}

async function mismatchCause(probe: Probe, binary: Binary, matching: Matching): Promise<Diagnosis> {
  const sides = await Promise.all(
    [binary.left, binary.right].map(async (side) =>
      (await probe.run(probe.text(side))).series.map(({ labels }) => labels),
    ),
  );
  const [left, right] = sides.map(valuesByLabel);
  const counts = (name: string) => matching.labels.includes(name) === matching.on;
  const shared = [...left.keys()].filter((name) => right.has(name)).sort();
  const agreeing = shared.filter((name) =>
    [...(left.get(name) ?? [])].some((v) => right.get(name)?.has(v)),
  );
  const example = (side: number, name: string) =>
    JSON.stringify(sides[side].map((labels) => labelValue(labels, name)).find(Boolean));
  const only = (side: string, own: typeof left, other: typeof left) => {
    const names = [...own.keys()].filter((name) => counts(name) && !other.has(name)).sort();
    return names.length > 0
      ? [`only the ${side} has ${names.slice(0, NAMES_SHOWN).join(', ')}`]
      : [];
  };
  const differences = [
    ...only('left', left, right),
    ...only('right', right, left),
    ...shared
      .filter((name) => counts(name) && !agreeing.includes(name))
      .slice(0, NAMES_SHOWN)
      .map(
        (name) => `${name} is ${example(0, name)} on the left and ${example(1, name)} on the right`,
      ),
  ];
  const why = differences.join('; ') || 'no combination of them is on both sides at the same time';
  const join = await workingJoin(probe, binary, agreeing);
  return {
    cause: 'unmatched-labels',
    span: binary.span,
    message: `Both sides of ${binary.op} have series, but their labels do not match: ${why}.`,
    fixes: join
      ? [join]
      : [
          showOnly(probe, 'Show the left side', binary.left),
          showOnly(probe, 'Show the right side', binary.right),
        ],
  };
}

/** Tries to pair the sides on the labels where they agree, one to one first. */
async function workingJoin(
  probe: Probe,
  binary: Binary,
  names: string[],
): Promise<Fix | undefined> {
  const { op, bool, left, right, matching } = binary;
  const include = spellNames(matching?.include.filter((name) => !names.includes(name)) ?? []);
  const sides = matching?.group ? [matching.group] : ['', 'left', 'right'];
  for (const side of isSetOperator(op) ? [''] : sides) {
    const clause = `on ${spellNames(names)}${side && ` group_${side} ${include}`}`;
    const joined = `${probe.text(left)} ${op}${bool ? ' bool' : ''} ${clause} ${probe.text(right)}`;
    // A many-to-many error rules this form out.
    const empty = await probe.isEmptyOrFails(joined);
    if (!empty) return { label: `Match ${clause}`, query: probe.replacing(binary, joined) };
  }
  return undefined;
}

/** For a histogram function whose operand has series, but no buckets. */
export function bucketCause(probe: Probe, call: Call): Diagnosis {
  const operand = call.args.find(({ type }) => type === 'vector') ?? call;
  const found = { cause: 'no-buckets', span: operand.span } as const;
  const readsClassic = /quantile|fraction/.test(call.name);
  if (
    readsClassic &&
    operand.kind === 'aggregation' &&
    operand.without === operand.grouping.includes('le')
  ) {
    const { op, without, grouping } = operand;
    const names = without ? grouping.filter((name) => name !== 'le') : [...grouping, 'le'];
    const kept = `${op} ${without ? 'without' : 'by'} ${spellNames(names)} (${probe.text(operand.operand)})`;
    const message = `${op} drops the le label, which ${call.name} needs to tell the buckets apart.`;
    return {
      ...found,
      message,
      fixes: [{ label: 'Keep le', query: probe.replacing(operand, kept) }],
    };
  }
  const needs = readsClassic
    ? '_bucket series with an le label, or native histograms'
    : 'native histograms';
  const message = `${call.name} needs ${needs}, and its operand has none.`;
  return { ...found, message, fixes: [showOnly(probe, 'Show its operand', operand)] };
}
