import { createWriteStream } from 'node:fs';
import { readFile, rm, stat } from 'node:fs/promises';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import { ifPresent } from '../../failure.ts';
import { makeFolder } from '../../files/make-folder.ts';
import { renameDurably } from '../../files/rename.ts';
import type { Remote } from './remote.ts';

export async function openFolder(folder: string): Promise<Remote> {
  await makeFolder(folder);
  const at = (name: string): string => path.join(folder, name);
  return {
    sizeOf: async (name) => (await ifPresent(stat(at(name))))?.size ?? null,
    read: (name) => readFile(at(name)),
    write: (name, content) => pipeline(content, createWriteStream(at(name), { flush: true })),
    rename: (from, to) => renameDurably(at(from), at(to)),
    remove: (name) => rm(at(name), { force: true }),
    close: () => Promise.resolve(),
  };
}
