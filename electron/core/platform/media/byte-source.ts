import { open } from 'node:fs/promises';

/** A file that is read in pieces. A read past either end comes back short. */
export interface ByteSource {
  size: number;
  read: (start: number, length: number) => Promise<Buffer>;
}

export async function withBytes<Value>(
  file: string,
  use: (source: ByteSource) => Promise<Value>,
): Promise<Value> {
  const handle = await open(file, 'r');
  try {
    const { size } = await handle.stat();
    return await use({
      size,
      async read(start, length) {
        if (start < 0 || start >= size) return Buffer.alloc(0);
        const buffer = Buffer.alloc(Math.min(length, size - start));
        const { bytesRead } = await handle.read(buffer, 0, buffer.length, start);
        return buffer.subarray(0, bytesRead);
      },
    });
  } finally {
    await handle.close();
  }
}
