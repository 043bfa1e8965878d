/** What stands before a row that was pasted from the `influx` shell or from `telegraf --test`. */
export const SHELL_PREFIX = /^(?:>\s+|>(?=insert\s))?(?:insert\s+(?:into\s+\S+\s+)?)?/i;

/** The statements of an `influx_inspect export`, which ask for nothing that rows do not. */
export const DEFINITION = /^create\s+(?:database|retention\s+policy)\s+\S/i;

/** What those tools print among their rows. */
export const CHATTER = [
  /^>$/,
  /^(?:>\s*)?(?:use\s+\S+|precision\s+\w+|create\s+database\s+\S+|exit|quit)$/i,
  /^(?:Using (?:database|retention policy) |Connected to http|InfluxDB shell version)/,
  /^(?:\d{4}[-/]\d\d[-/]\d\d[T ][\d:.]+\S* )?[DIWE]! /,
  /^\* (?:Plugin|Internal): /,
  /^writing out \w+ file data for /,
];
