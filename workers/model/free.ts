const FREED_FROM_BYTES = 2 ** 20;

/**
 * Gives a large array's memory back at once, where the platform can; it then reads as empty. The
 * garbage collector would take seconds to, and those are the seconds when memory peaks.
 */
export function free({ buffer }: ArrayBufferView): void {
  const { transfer } = buffer as { transfer?: (length: number) => ArrayBuffer };
  if (buffer.byteLength >= FREED_FROM_BYTES) transfer?.call(buffer, 0);
}
