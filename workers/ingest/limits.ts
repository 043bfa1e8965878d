/** Each is far above real use, and listed in docs/importing.md. */

export const MAX_LINE_BYTES = 4 * 2 ** 20;
export const LINE_LIMIT_CAUSE = 'The line is longer than the limit of 4 MiB.';

/** A line this long is not skipped: it ends the reading of its file. */
export const MAX_SKIPPED_BYTES = 64 * 2 ** 20;

/** One series of a JSON file, which is parsed whole. */
export const MAX_JSON_SERIES_BYTES = 64 * 2 ** 20;

export const MAX_TAGS = 1000;
export const TAG_LIMIT_CAUSE = 'The row has more than the limit of 1,000 tags.';

/** Each name is a column, which costs every series of its measurement. */
export const MAX_TAG_NAMES = 4000;
export const tagNamesLimitCause = (measurement: string): string =>
  `${JSON.stringify(measurement)} has more than the limit of 4,000 different tag names. Put what varies in a tag's value, not in its name.`;

/** Every JSON record costs as much as all the keys of its file. */
export const MAX_LATE_KEYS = 1000;
export const LATE_KEYS_CAUSE =
  'The records add more than the limit of 1,000 keys to those of the first.';

export const MAX_FIELDS = 10_000;
export const FIELD_LIMIT_CAUSE = 'The row has more than the limit of 10,000 fields.';

export const MAX_DECOMPRESSED_BYTES = 64 * 2 ** 30;

/** Past its first 64 MiB, a compressed file may grow by this factor. Metrics rarely pass 50. */
export const MAX_EXPANSION = 500;
export const FREE_EXPANSION_BYTES = 64 * 2 ** 20;

/** In all the archives of one drop. */
export const MAX_ENTRIES = 200_000;

/** Layers of archive and of compression: a tar.gz is two. */
export const MAX_NESTING = 8;

/** A file is given up after this many bad lines with no good one. */
export const MAX_LEADING_BAD_LINES = 100_000;
