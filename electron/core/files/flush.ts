import { open } from 'node:fs/promises';

/** A folder needs the flag `r`. */
export async function flush(target: string, flags = 'r+'): Promise<void> {
  const handle = await open(target, flags);
  await handle.sync().finally(() => handle.close());
}
