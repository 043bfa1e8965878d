import { isScalar, type Node, type Scalar } from 'yaml';
import { closestName } from '../../model/closest-name';
import { parseDuration } from '../../model/time';
import type { Fields, YamlText } from './yaml-text';

/** Reads the fields of one mapping, and notes every mistake instead of stopping at one. */
export class FieldReader {
  failed = false;

  constructor(
    readonly yaml: YamlText,
    readonly fields: Fields,
  ) {}

  /** An absent node has no fields. One that is no mapping is a mistake, in which it is called `what`. */
  static of(yaml: YamlText, node: Node | undefined, what: string): FieldReader {
    const fields = yaml.fields(node);
    const reader = new FieldReader(yaml, fields ?? new Map());
    if (node && !fields)
      reader.fail(node, `${what} must be a mapping, with lines of "name: value".`);
    return reader;
  }

  fail(where: Parameters<YamlText['remark']>[1], message: string): undefined {
    this.failed = true;
    this.yaml.remark('error', where, message);
  }

  /** A slip of the hand is an error. Other fields may be another product's, such as Thanos's. */
  expectOnly(known: readonly string[], others: 'ignored' | 'refused' = 'ignored'): void {
    const listing = `The fields here are ${known.join(', ')}.`;
    for (const [name, { key }] of this.fields) {
      if (known.includes(name)) continue;
      const meant = closestName(name, known);
      if (meant) this.fail(key, `There is no field "${name}". Did you mean "${meant}"?`);
      else if (others === 'refused') this.fail(key, `There is no field "${name}". ${listing}`);
      else {
        const message = `"${name}" is ignored, and Prometheus would refuse it. ${listing}`;
        this.yaml.remark('warning', key, message);
      }
    }
  }

  scalar(name: string): Scalar | undefined {
    return this.asScalar(name, this.fields.get(name)?.value);
  }

  /** Empty when absent. */
  list(name: string): Node[] {
    const node = this.fields.get(name)?.value;
    const items = this.yaml.items(node);
    if (node && !items) this.fail(node, `"${name}" must be a list. Start each item with "- ".`);
    return items ?? [];
  }

  /** The items of a list of texts. */
  scalars(name: string): Scalar[] {
    return this.list(name).flatMap((item) => this.asScalar(name, item) ?? []);
  }

  /** The lines of a mapping from names to texts. */
  pairs(name: string) {
    const node = this.fields.get(name)?.value;
    const fields = this.yaml.fields(node);
    if (node && !fields)
      this.fail(node, `"${name}" must be a mapping, with lines of "name: value".`);
    return [...(fields ?? [])].map(([label, { key, value }]) => {
      const scalar = this.asScalar(label, value);
      return { name: label, key, text: this.yaml.text(scalar) ?? '', scalar };
    });
  }

  /** Undefined when absent. The words are those of YAML 1.1, which Go's programs read. */
  flag(name: string): boolean | undefined {
    const scalar = this.scalar(name);
    if (!scalar) return undefined;
    const word = scalar.type === 'PLAIN' ? String(scalar.value) : '';
    if (/^(?:true|yes|on|y)$/i.test(word)) return true;
    if (/^(?:false|no|off|n)$/i.test(word)) return false;
    return this.fail(scalar, `"${name}" must be true or false, without quotes.`);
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
