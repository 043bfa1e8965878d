import type { Diagnostic } from '@codemirror/lint';
import type { SourceRef } from '../../../workers/model/source';
import { engine } from '../../sources/engine';
import { maskVariables } from '../variables/mask';

/** The first fault in a query as typed. A server may have a language of its own, so there it only warns. */
export async function checkQuery(ref: SourceRef, query: string): Promise<Diagnostic[]> {
  if (query.trim() === '') return [];
  const { text, original } = maskVariables(query);
  const fault = await engine.checkQuery(ref, text).catch(() => undefined);
  if (!fault) return [];
  const to = Math.min(query.length, original(fault.span.to));
  const from = Math.max(0, Math.min(original(fault.span.from), to - 1));
  return [
    { from, to, message: fault.message, severity: ref.kind === 'local' ? 'error' : 'warning' },
  ];
}

/** Lays a query out, keeping its variables. Rejects if it does not parse. */
export async function formatQuery(ref: SourceRef, query: string): Promise<string> {
  const { text, restore } = maskVariables(query);
  return restore(await engine.formatQuery(ref, text)) ?? query;
}
