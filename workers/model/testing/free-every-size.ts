import { vi } from 'vitest';

// The product frees only large arrays, and none on Node 20. Here a use after `free` shows at any size.
vi.mock('../free', () => ({
  free({ buffer }) {
    if (buffer.byteLength > 0) structuredClone(buffer, { transfer: [buffer] });
  },
}));
