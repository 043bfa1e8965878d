import { FerulaError } from '../model/errors';

export interface Line {
  /** Counted from 1. */
  number: number;
  text: string;
}

/** A command and the lines that belong to it. */
export interface Block {
  header: Line;
  body: Line[];
}

/** Cuts a script into blocks. A blank line or a comment ends one; `clear` has no lines of its own. */
export function blocksOf(script: string): Block[] {
  const blocks: Block[] = [];
  let open: Block | undefined;
  script.split('\n').forEach((raw, i) => {
    const line = { number: i + 1, text: raw.trim() };
    if (line.text === '' || line.text.startsWith('#')) open = undefined;
    else if (open) open.body.push(line);
    else {
      const block = { header: line, body: [] };
      blocks.push(block);
      if (line.text !== 'clear') open = block;
    }
  });
  return blocks;
}

/** Reads each line of a body, and adds the line's number to what it throws. */
export function readLines(lines: readonly Line[], read: (text: string) => void): void {
  for (const { number, text } of lines) {
    try {
      read(text);
    } catch (error) {
      if (!(error instanceof FerulaError)) throw error;
      throw new FerulaError(error.kind, `Line ${number}: ${error.message}`);
    }
  }
}
