import { isScalar, type Node, type Scalar } from 'yaml';
import { closestName } from '../../model/closest-name';
import { isPlainLabelName, METRIC_NAME } from '../../model/labels';
import { parseDuration } from '../../model/time';
import type { Dialect } from '../../promql/dialect';
import type { Fields, YamlText } from './yaml-text';

/** Reads the fields of one group or rule, and notes every mistake instead of stopping at one. */
export class FieldReader {
  failed = false;

  constructor(
    readonly yaml: YamlText,
    readonly fields: Fields,
  ) {}

  fail(where: Parameters<YamlText['remark']>[1], message: string): undefined {
    this.failed = true;
    this.yaml.remark('error', where, message);
  }

  /** A slip of the hand is an error. Other fields may be those of Thanos, Mimir or vmalert. */
  expectOnly(known: readonly string[]): void {
    for (const [name, { key }] of this.fields) {
      if (known.includes(name)) continue;
      const meant = closestName(name, known);
      if (meant) this.fail(key, `There is no field "${name}". Did you mean "${meant}"?`);
      else {
        const message = `"${name}" is ignored, and Prometheus would refuse it. The fields here are ${known.join(', ')}.`;
        this.yaml.remark('warning', key, message);
      }
    }
  }

  scalar(name: string): Scalar | undefined {
    return this.asScalar(name, this.fields.get(name)?.value);
  }

  /** 0 when absent. */
  duration(name: string): number {
    const read = (text: string) => (text === '0' ? 0 : parseDuration(text));
    return this.number(name, read, 'a duration, such as 30s, 5m or 1h30m');
  }

  /** 0 when absent. */
  count(name: string): number {
    return this.number(name, (text) => (/^\d+$/.test(text) ? Number(text) : NaN), 'a whole number');
  }

  pairs(name: 'labels' | 'annotations', dialect: Dialect) {
    const node = this.fields.get(name)?.value;
    const fields = this.yaml.fields(node);
    if (node && !fields)
      this.fail(node, `"${name}" must be a mapping, with lines of "name: value".`);
    return [...(fields ?? [])].map(([label, { key, value }]) => {
      const isValid = dialect.utf8Names ? label !== '' : isPlainLabelName(label);
      if (!isValid || (label === METRIC_NAME && name === 'labels')) {
        this.fail(key, `"${label}" cannot be a name in ${name}. Choose another.`);
      }
      const scalar = this.asScalar(label, value);
      return { name: label, text: scalar ? String(scalar.value) : '', scalar };
    });
  }

  private number(name: string, read: (text: string) => number | undefined, expected: string) {
    const scalar = this.scalar(name);
    if (!scalar) return 0;
    const value = read(String(scalar.value).trim()) ?? NaN;
    if (Number.isSafeInteger(value)) return value;
    this.fail(scalar, `"${name}" is "${String(scalar.value)}". It must be ${expected}.`);
    return 0;
  }

  private asScalar(name: string, node: Node | undefined): Scalar | undefined {
    if (!node || isScalar(node)) return node;
    return this.fail(
      node,
      `"${name}" must be text. Put quotes around a value that starts with { or [.`,
    );
  }
}
