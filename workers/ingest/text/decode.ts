const utf8 = new TextDecoder('utf-8', { ignoreBOM: true });

/** Bytes 0x80 to 0x9F. Node's own decoder reads these as control characters, unlike browsers. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';
const REPLACEMENT = '\ufffd';

/** A well-formed UTF-8 sequence, which is captured, or else one byte. */
const NOT_ASCII =
  /((?:[\xc2-\xdf]|\xe0[\xa0-\xbf]|\xed[\x80-\x9f]|(?:[\xe1-\xec\xee\xef]|\xf0[\x90-\xbf]|[\xf1-\xf3][\x80-\xbf]|\xf4[\x80-\x8f])[\x80-\xbf])[\x80-\xbf])|[\x80-\xff]/g;

export function decodeUtf8(bytes: Uint8Array): string {
  return utf8.decode(bytes);
}

/**
 * Reads UTF-8, and any byte that is not as Windows-1252. Deciding only when text is needed as a
 * string spares the readers a pass over the bytes, and copes with files that mix the two.
 */
export function decodeText(bytes: Uint8Array, onRecoded?: () => void): string {
  const text = utf8.decode(bytes);
  if (!text.includes(REPLACEMENT)) return text;
  let raw = '';
  for (const byte of bytes) raw += String.fromCharCode(byte);
  const recoded = raw.replace(NOT_ASCII, (found, sequence, at) =>
    sequence
      ? utf8.decode(bytes.subarray(at, at + found.length))
      : (WINDOWS_1252[bytes[at] - 0x80] ?? found),
  );
  if (recoded !== text) onRecoded?.();
  return recoded;
}
