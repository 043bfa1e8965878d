/** Several files as one text, each a YAML document under its name. */
export function joinRuleTexts(files: readonly { name: string; text: string }[]): string {
  if (files.length === 1) return files[0].text;
  return files.map(({ name, text }) => `${headingOf(name)}${text.replace(/\n?$/, '\n')}`).join('');
}

const headingOf = (name: string) => `--- # ${name.replace(/\s/g, ' ')}\n`;

/** Which of the joined files a line of the whole is in, and its number there. */
export function placeOfLine(
  files: readonly { name: string; text: string }[],
  line: number,
): string {
  if (files.length === 1) return `${files[0].name}:${line}`;
  for (const [i, { name, text }] of files.entries()) {
    const lines = text.replace(/\n$/, '').split('\n').length + 1;
    if (line <= lines || i === files.length - 1) return `${name}:${line - 1}`;
    line -= lines;
  }
  return '';
}
