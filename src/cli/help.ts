import type { Command } from './command';

const HELP = ['--help', 'Show this help.'] as const;
const VERSION = ['--version', 'Show the release.'] as const;

function section(title: string, lines: readonly string[]): string {
  return [`${title}:`, ...lines.map((line) => `  ${line}`)].join('\n');
}

function columns(rows: readonly (readonly [string, string])[]): string[] {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `${left.padEnd(width)}  ${right}`);
}

/** The help of one command. That of `ferula` itself also lists `subcommands`. */
export function helpText(command: Command, subcommands?: Record<string, Command>): string {
  const options = Object.entries(command.options).map(
    ([name, { value, help }]) => [value ? `--${name} ${value}` : `--${name}`, help] as const,
  );
  const commands = Object.entries(subcommands ?? {}).map(
    ([name, { summary }]) => [`ferula ${name}`, summary] as const,
  );
  const paragraphs = [
    `Usage: ferula ${command.usage}`,
    command.summary,
    command.details,
    section('Options', columns([...options, ...(subcommands ? [VERSION] : []), HELP])),
    section('Examples', command.examples),
    subcommands && section('Other commands, each with its own --help', columns(commands)),
  ];
  return paragraphs.filter(Boolean).join('\n\n');
}
