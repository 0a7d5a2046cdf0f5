import { createWriteStream } from 'node:fs';
import { mkdir, readFile, rename, rm, stat } from 'node:fs/promises';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import { ifPresent } from '../../failure.ts';
import type { Remote } from './remote.ts';

export async function openFolder(folder: string): Promise<Remote> {
  await mkdir(folder, { recursive: true });
  const at = (name: string): string => path.join(folder, name);
  return {
    sizeOf: async (name) => (await ifPresent(stat(at(name))))?.size ?? null,
    read: (name) => readFile(at(name)),
    write: (name, content) => pipeline(content, createWriteStream(at(name), { flush: true })),
    rename: (from, to) => rename(at(from), at(to)),
    remove: (name) => rm(at(name), { force: true }),
    close: () => Promise.resolve(),
  };
}
