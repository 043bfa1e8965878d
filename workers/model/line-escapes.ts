/** Line protocol's spelling of a tag's name or value, or of a field's name. */
export const escapeKey = (text: string): string => text.replace(/[, =]/g, '\\$&');

export const escapeMeasurement = (name: string): string => name.replace(/[, ]/g, '\\$&');
