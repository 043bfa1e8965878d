import { isScalar, type Node, type Scalar } from 'yaml';
import type { YamlText } from './yaml-text';

/** A file in a ConfigMap or a Secret. */
export interface HeldFile {
  name: string;
  /** Decoded, and empty if that cannot be done. */
  text: string;
  /** It stands in base64, so its lines are not those of the file around it. */
  isEncoded: boolean;
  scalar: Scalar;
}

/** The documents of a text, with the items of a `List` in its place. */
export function objectsOf(yaml: YamlText, nodes = yaml.roots): Node[] {
  return nodes.flatMap((node) => {
    const items = yaml.items(yaml.fields(node)?.get('items')?.value);
    return items ? objectsOf(yaml, items) : node;
  });
}

/** None for an object that is no ConfigMap or Secret. */
export function filesOf(yaml: YamlText, object: Node): HeldFile[] {
  const fields = yaml.fields(object);
  const isSecret = yaml.text(fields?.get('kind')?.value) === 'Secret';
  return ['stringData', 'data', 'binaryData'].flatMap((section) => {
    const isEncoded = section === 'binaryData' || (section === 'data' && isSecret);
    return [...(yaml.fields(fields?.get(section)?.value) ?? [])].flatMap(([name, { value }]) => {
      if (!isScalar(value)) return [];
      const written = String(value.value);
      return { name, text: isEncoded ? decode(written) : written, isEncoded, scalar: value };
    });
  });
}

function decode(base64: string): string {
  try {
    const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
    return new TextDecoder().decode(bytes).replace(/\r\n?/g, '\n');
  } catch {
    return '';
  }
}
