import { readdir, realpath, stat } from 'node:fs/promises';
import path from 'node:path';
import { AppError } from '#shared/errors.ts';

const SYSTEM_FILE = /^(\..*|thumbs\.db|desktop\.ini|__MACOSX)$/i;

/** In the order in which a file manager shows them. */
export async function listFiles(
  paths: readonly string[],
  signal: AbortSignal,
  refuse: (file: string, error: unknown) => void,
): Promise<string[]> {
  const { compare } = new Intl.Collator(undefined, { numeric: true });
  const files: string[] = [];
  const seen = new Set<string>();
  async function visit(entry: string): Promise<void> {
    signal.throwIfAborted();
    try {
      // Links can lead in a circle.
      const real = await realpath(entry);
      if (seen.has(real)) return;
      seen.add(real);
      const stats = await stat(entry);
      if (stats.isFile()) return void files.push(entry);
      if (!stats.isDirectory()) throw new AppError('not-audio', 'It is not a file or a folder.');
      const names = (await readdir(entry)).filter((name) => !SYSTEM_FILE.test(name)).sort(compare);
      if (names.length === 0 && paths.includes(entry))
        throw new AppError('not-audio', 'It is empty.');
      for (const name of names) await visit(path.join(entry, name));
    } catch (error) {
      refuse(entry, error);
    }
  }
  for (const entry of paths) await visit(entry);
  return files;
}
