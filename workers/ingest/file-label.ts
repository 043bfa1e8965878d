import type { RowBatch, TagColumn } from '../model/rows';

/**
 * Gives each row a tag that holds the name of its file. The rows of file `i` have the lines past
 * `lineBases[i]`. As in Prometheus, a tag of the data that has the same name becomes `exported_…`.
 */
export function labelByFile(
  batch: RowBatch,
  label: string,
  names: readonly string[],
  lineBases: readonly number[],
): RowBatch {
  const { lines } = batch;
  if (!lines) return batch;
  const tagSets = new Uint32Array(lines.length);
  /** For each new tag set, the old one and the code of its file. */
  const origins: number[] = [];
  const fileCodes: number[] = [];
  const codes = new Map([['', 0]]);
  const latest = new Int32Array(batch.tagSetCount).fill(-1);
  let [file, code] = [-1, 0];
  for (let row = 0; row < lines.length; row++) {
    if (lines[row] > lineBases[file + 1]) {
      while (lines[row] > lineBases[file + 1]) file++;
      code = codes.get(names[file]) ?? codes.size;
      codes.set(names[file], code);
    }
    const old = batch.tagSets[row];
    if (latest[old] < 0 || fileCodes[latest[old]] !== code) {
      latest[old] = origins.push(old) - 1;
      fileCodes.push(code);
    }
    tagSets[row] = latest[old];
  }
  const taken = new Set(batch.tags.map(({ name }) => name));
  let exported = label;
  while (taken.has(exported)) exported = `exported_${exported}`;
  const tags = batch.tags.map((tag): TagColumn => ({
    name: tag.name === label ? exported : tag.name,
    values: tag.values,
    codes: Uint32Array.from(origins, (old) => tag.codes[old]),
  }));
  tags.push({ name: label, values: [...codes.keys()], codes: Uint32Array.from(fileCodes) });
  return { ...batch, tags, tagSets, tagSetCount: origins.length };
}
