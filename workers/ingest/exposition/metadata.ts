import type { MetricMetadata } from '../../model/source';
import { unescapeText } from './series-text';

const COMMENT = /^#\s*(HELP|TYPE|UNIT)\s+(?:"((?:[^"\\]|\\.)*)"|(\S+))\s*(.*)$/s;

/** Gathers what `# HELP`, `# TYPE` and `# UNIT` say of each metric. */
export class MetadataComments {
  constructor(readonly entries = new Map<string, MetricMetadata>()) {}

  /** Any other comment is passed over. */
  read(comment: string): void {
    const match = COMMENT.exec(comment);
    if (!match) return;
    const [, keyword, quoted, plain, text] = match;
    const metric = plain ?? unescapeText(quoted);
    const entry = this.entries.get(metric) ?? { metric, type: 'unknown', help: '', unit: '' };
    this.entries.set(metric, entry);
    if (keyword === 'HELP') entry.help = unescapeText(text);
    else if (keyword === 'UNIT') entry.unit = text;
    else entry.type = text.toLowerCase().replace(/^(?:untyped)?$/, 'unknown');
  }
}
