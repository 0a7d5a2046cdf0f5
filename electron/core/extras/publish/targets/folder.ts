import { createWriteStream } from 'node:fs';
import { readFile, stat, unlink } from 'node:fs/promises';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import { ifPresent } from '../../../platform/failure.ts';
import { flushFolder } from '../../../platform/files/flush.ts';
import { makeFolder } from '../../../platform/files/make-folder.ts';
import { renameDurably } from '../../../platform/files/rename.ts';
import type { Remote } from './remote.ts';

export async function openFolder(folder: string): Promise<Remote> {
  await makeFolder(folder);
  const at = (name: string): string => path.join(folder, name);
  return {
    sizeOf: async (name) => (await ifPresent(stat(at(name))))?.size ?? null,
    read: (name) => readFile(at(name)),
    async write(name, content) {
      await pipeline(content, createWriteStream(at(name), { flush: true }));
      await flushFolder(folder);
    },
    rename: (from, to) => renameDurably(at(from), at(to)),
    async remove(name) {
      if ((await ifPresent(unlink(at(name)))) !== null) await flushFolder(folder);
    },
    close: () => Promise.resolve(),
  };
}
