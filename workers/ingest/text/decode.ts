const utf8 = new TextDecoder('utf-8', { ignoreBOM: true });

/** Bytes 0x80 to 0x9F. Node's own decoder reads these as control characters, unlike browsers. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';
const REPLACEMENT = '\ufffd';
const REPLACEMENT_IN_WINDOWS_1252 = 'ï¿½';

export function decodeUtf8(bytes: Uint8Array): string {
  return utf8.decode(bytes);
}

function decodeWindows1252(bytes: Uint8Array): string {
  let text = '';
  for (const byte of bytes) {
    text += byte >= 0x80 && byte < 0xa0 ? WINDOWS_1252[byte - 0x80] : String.fromCharCode(byte);
  }
  return text;
}

/**
 * Reads UTF-8, or else Windows-1252. Deciding for each piece of text, and only when it is needed
 * as a string, spares the readers a pass over the bytes and copes with files that mix the two.
 */
export function decodeText(bytes: Uint8Array, onRecoded?: () => void): string {
  const text = utf8.decode(bytes);
  if (!text.includes(REPLACEMENT)) return text;
  const recoded = decodeWindows1252(bytes);
  const written = recoded.split(REPLACEMENT_IN_WINDOWS_1252).length;
  if (text.split(REPLACEMENT).length === written) return text;
  onRecoded?.();
  return recoded;
}
