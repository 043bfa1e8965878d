import type { Predicate } from '../model/predicate';
import type { Dictionary } from './dictionary';
import { ALWAYS, both, either, EITHER, NEVER, opposite } from './key-range';
import type { KeyRange, Verdict } from './key-range';
import { compileKeyTest, type KeyTest } from './key-tests';

interface Key {
  name: string;
  dictionary?: Dictionary;
}

type Step =
  | { kind: 'test'; key: number; test: KeyTest }
  | { kind: 'unknown' }
  | { kind: 'not' }
  | { kind: 'and' | 'or'; operands: number };

/** A predicate as the keys of one part see it, in postfix form. */
export class KeyCondition {
  private readonly steps: Step[] = [];
  /** How many leading keys matter: one past the last that is constrained. */
  readonly keysUsed: number;

  constructor(predicate: Predicate, keys: readonly Key[]) {
    this.compile(predicate, keys);
    this.keysUsed = this.steps.reduce(
      (used, step) => (step.kind === 'test' ? Math.max(used, step.key + 1) : used),
      0,
    );
  }

  /** Judges the rows whose key i lies in `box[i]`. */
  judge(box: readonly KeyRange[]): Verdict {
    const stack: Verdict[] = [];
    const take = (count: number) => stack.splice(stack.length - count);
    for (const step of this.steps) {
      if (step.kind === 'test') stack.push(step.test(box[step.key]));
      else if (step.kind === 'unknown') stack.push(EITHER);
      else if (step.kind === 'not') stack.push(opposite(take(1)[0]));
      else if (step.kind === 'and') stack.push(take(step.operands).reduce(both, ALWAYS));
      else stack.push(take(step.operands).reduce(either, NEVER));
    }
    return stack[0];
  }

  private compile(predicate: Predicate, keys: readonly Key[]): void {
    if ('column' in predicate) {
      const key = keys.findIndex(({ name }) => name === predicate.column);
      const test = key < 0 ? undefined : compileKeyTest(predicate, keys[key].dictionary);
      this.steps.push(test ? { kind: 'test', key, test } : { kind: 'unknown' });
    } else if (predicate.kind === 'not') {
      this.compile(predicate.operand, keys);
      this.steps.push({ kind: 'not' });
    } else {
      for (const operand of predicate.operands) this.compile(operand, keys);
      this.steps.push({ kind: predicate.kind, operands: predicate.operands.length });
    }
  }
}
