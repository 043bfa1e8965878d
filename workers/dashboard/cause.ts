import type { Diagnosis } from '../model/explanation';

/** Why a panel is empty, in words alone: a dashboard is not edited, so it has no buttons that mend it. */
export function describeCause({ cause, message, fixes, databases = [] }: Diagnosis): string {
  const similar =
    cause === 'unknown-metric'
      ? fixes.slice(0, 2).map(({ label }) => label.replace(/^Use /, ''))
      : [];
  const elsewhere = databases.length > 0 ? ` Try the database ${databases.join(' or ')}.` : '';
  return (
    message + (similar.length > 0 ? ` The data has ${similar.join(' and ')}.` : '') + elsewhere
  );
}
