import { open, rm } from 'node:fs/promises';
import { messageOf } from '#shared/errors.ts';
import { withBytes } from '../byte-source.ts';
import type { TagRequest } from '../id3/write-tags.ts';
import { taggedFlac } from './flac.ts';
import type { Container } from './formats.ts';
import { CHUNK_BYTES, copyRange, type Pieces } from './layout.ts';
import { taggedMp4 } from './mp4.ts';
import { taggedOgg } from './ogg.ts';

const WRITERS = { mp4: taggedMp4, ogg: taggedOgg, flac: taggedFlac };

type Request = Pick<TagRequest, 'file' | 'target' | 'tags'> & { container: Container };

/**
 * Copies an MP4, Ogg or FLAC file to the new file `target`, with tags. If that cannot be done
 * safely, the copy is exact, and `keptBecause` says why.
 */
export function writeContainerTags(request: Request): Promise<{ keptBecause: string | null }> {
  const { file, target, tags, container } = request;
  return withBytes(file, async (source) => {
    try {
      await write(target, WRITERS[container](source, tags));
      return { keptBecause: null };
    } catch (error) {
      // The disk's fault, not the file's.
      if (error instanceof Error && 'syscall' in error) throw error;
      await rm(target);
      await write(target, copyRange(source, 0));
      return { keptBecause: messageOf(error) };
    }
  });
}

/** Gathers small pieces, since each write to a network share is slow. */
async function write(target: string, pieces: Pieces): Promise<void> {
  const output = await open(target, 'wx');
  try {
    let waiting: Uint8Array[] = [];
    let size = 0;
    for await (const piece of pieces) {
      waiting.push(piece);
      size += piece.length;
      if (size < CHUNK_BYTES) continue;
      await output.writeFile(Buffer.concat(waiting));
      [waiting, size] = [[], 0];
    }
    await output.writeFile(Buffer.concat(waiting));
  } finally {
    await output.close();
  }
}
