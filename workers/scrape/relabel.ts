import { md5 } from '@noble/hashes/legacy.js';
import { labelValue, putLabel, type Labels } from '../model/labels';
import { compileRegex, compileReplacer } from '../model/regex';

/** One of Prometheus's relabelling rules, with its defaults filled in. */
export interface RelabelRule {
  action: RelabelAction;
  sourceLabels: string[];
  separator: string;
  regex: string;
  targetLabel: string;
  replacement: string;
  modulus: number;
}

type Draft = Record<string, string>;
/** Changes the labels in place. False drops the target or the sample. */
export type Step = (labels: Draft) => boolean;
type Action = (rule: RelabelRule, input: (labels: Labels) => string) => Step;

function set(labels: Draft, name: string, value: string): true {
  if (value === '') Reflect.deleteProperty(labels, name);
  else putLabel(labels, name, value);
  return true;
}

const write =
  (change: (text: string, rule: RelabelRule) => string): Action =>
  (rule, input) =>
  (labels) =>
    set(labels, rule.targetLabel, change(input(labels), rule));

const keepMatching =
  (wanted: boolean): Action =>
  (rule, input) => {
    const { matches } = compileRegex(rule.regex);
    return (labels) => matches(input(labels)) === wanted;
  };

const keepEqual =
  (wanted: boolean): Action =>
  (rule, input) =>
  (labels) =>
    (input(labels) === labelValue(labels, rule.targetLabel)) === wanted;

const keepNames =
  (wanted: boolean): Action =>
  (rule) => {
    const { matches } = compileRegex(rule.regex);
    return (labels) =>
      Object.keys(labels).every((name) => matches(name) === wanted || set(labels, name, ''));
  };

function hashModulo(text: string, { modulus }: RelabelRule): string {
  const { buffer, byteOffset } = md5(new TextEncoder().encode(text));
  return String(new DataView(buffer, byteOffset).getBigUint64(8) % BigInt(modulus));
}

const ACTIONS = {
  replace({ regex, targetLabel, replacement }, input) {
    const [nameOf, valueOf] = [targetLabel, replacement].map((text) =>
      compileReplacer(regex, text),
    );
    return (labels) => {
      const text = input(labels);
      const name = nameOf(text);
      return !name || set(labels, name, valueOf(text) ?? '');
    };
  },
  keep: keepMatching(true),
  drop: keepMatching(false),
  keepequal: keepEqual(true),
  dropequal: keepEqual(false),
  lowercase: write((text) => text.toLowerCase()),
  uppercase: write((text) => text.toUpperCase()),
  hashmod: write(hashModulo),
  labelmap({ regex, replacement }) {
    const rename = compileReplacer(regex, replacement);
    return (labels) =>
      Object.entries(labels).every(([name, value]) => {
        const copy = rename(name);
        return !copy || set(labels, copy, value);
      });
  },
  labeldrop: keepNames(false),
  labelkeep: keepNames(true),
} satisfies Record<string, Action>;

export type RelabelAction = keyof typeof ACTIONS;
export const RELABEL_ACTIONS = Object.keys(ACTIONS) as RelabelAction[];

/** Throws an `input` error for a bad regex. */
export function compileRule(rule: RelabelRule): Step {
  const { sourceLabels, separator } = rule;
  const action: Action = ACTIONS[rule.action];
  return action(rule, (labels) =>
    sourceLabels.map((name) => labelValue(labels, name)).join(separator),
  );
}

/** Undefined when a rule drops them. Empty values are left out. */
export function relabel(labels: Labels, steps: readonly Step[]): Labels | undefined {
  const draft: Draft = {};
  for (const [name, value] of Object.entries(labels)) set(draft, name, value);
  return steps.every((step) => step(draft)) ? draft : undefined;
}
