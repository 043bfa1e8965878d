const STATUS = /^\s*HTTP\/\d(?:\.\d)? \d{3}\b/i;
const FIELD = /^\s*[\w!#$%&'*+.^`|~-]+:(?:\s|$)/;

/** Follows the blocks of headers that `curl -i` prints, line by line. */
export class HttpHeaders {
  isInBlock = false;

  /** Whether the line belongs to a block. That ends with the first line that is no header. */
  takes(text: string): boolean {
    return (this.isInBlock = STATUS.test(text) || (this.isInBlock && FIELD.test(text)));
  }
}

/** The lines, with those of headers left empty. */
export function withoutHeaders(lines: readonly string[]): string[] {
  const headers = new HttpHeaders();
  return lines.map((line) => (headers.takes(line) ? '' : line));
}
