import { open } from 'node:fs/promises';

/** A file that is read in pieces. A read past either end comes back short. */
export interface ByteSource {
  size: number;
  read: (start: number, length: number) => Promise<Buffer>;
}

export async function withBytes<Value>(
  file: string,
  use: (source: ByteSource) => Promise<Value>,
  /** Makes each file call. The main thread passes `onUserDisk`. */
  call: <Result>(work: () => Promise<Result>) => Promise<Result> = (work) => work(),
): Promise<Value> {
  const handle = await call(() => open(file, 'r'));
  try {
    const { size } = await call(() => handle.stat());
    return await use({
      size,
      async read(start, length) {
        if (start < 0 || start >= size) return Buffer.alloc(0);
        const buffer = Buffer.alloc(Math.min(length, size - start));
        const { bytesRead } = await call(() => handle.read(buffer, 0, buffer.length, start));
        return buffer.subarray(0, bytesRead);
      },
    });
  } finally {
    await call(() => handle.close());
  }
}
