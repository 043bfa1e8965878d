import type { LabelColumn } from '../../model/scan';
import { mergeDictionaries } from '../batch/dictionary';
import type { Found } from './run-source';

const ABSENT = [''];

/** One label of every run that was found, in order, as codes into one sorted dictionary. */
export function labelOfRuns(found: readonly Found[], count: number, name: string): LabelColumn {
  const dictionaries: (readonly string[])[] = [];
  const numbers = new Map<readonly string[] | string, number>();
  const origins = found.map(({ source: { labels, space, codes } }) => {
    const tag = Object.hasOwn(labels, name) ? -1 : space.tags.indexOf(name);
    const constant = Object.hasOwn(labels, name) ? labels[name] : ABSENT;
    const key = tag < 0 ? constant : space.dictionaries[tag];
    let number = numbers.get(key);
    if (number === undefined) {
      const values = typeof key === 'string' ? ['', key] : key;
      // Parts of one measurement mostly have the same values, and then there is nothing to merge.
      if (!sameTexts(values, dictionaries.at(-1))) dictionaries.push(values);
      numbers.set(key, (number = dictionaries.length - 1));
    }
    return { number, codes: tag < 0 ? undefined : codes[tag] };
  });

  const codes = new Uint32Array(count);
  const merged = dictionaries.length > 1 ? mergeDictionaries(dictionaries) : undefined;
  let at = 0;
  found.forEach(({ runs }, i) => {
    const { number, codes: own } = origins[i];
    const renumbered = merged?.renumbered[number];
    const last = dictionaries[number].length - 1;
    for (let j = 0; j < runs.length; j++) {
      const code = own ? own[runs[j]] : last;
      codes[at++] = renumbered ? renumbered[code] : code;
    }
  });
  return { codes, values: merged?.values ?? dictionaries[0] ?? ABSENT };
}

function sameTexts(a: readonly string[], b: readonly string[] | undefined): boolean {
  return a.length === b?.length && a.every((text, i) => text === b[i]);
}
