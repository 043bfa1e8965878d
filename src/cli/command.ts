export interface Option {
  /** The value's name in the help, such as `URL`. An option without one is a switch. */
  value?: string;
  /** It may be given several times. */
  multiple?: true;
  help: string;
}

/** By name, without the dashes. */
export type Options = Readonly<Record<string, Option>>;

type ValueOf<O extends Option> = O extends { value: string }
  ? O extends { multiple: true }
    ? string[]
    : string
  : boolean;

/** The options that were given. */
export type Values<O extends Options> = { [Name in keyof O]?: ValueOf<O[Name]> };

export interface Command<O extends Options = Options> {
  /** What follows `ferula`. */
  usage: string;
  /** One line, for the list of commands. */
  summary: string;
  /** Further paragraphs for the command's own help. */
  details?: string;
  options: O;
  examples: readonly string[];
  /** The exit code for an error, where 1 means something else. */
  errorCode?: number;
  /**
   * Resolves to the exit code; a server resolves once it listens. Whatever it throws is printed
   * as one line.
   */
  run(operands: string[], values: Values<O>): Promise<number>;
}

/** Gives `run` the types of its own options. */
export function defineCommand<const O extends Options>(command: Command<O>): Command {
  return command as Command;
}
