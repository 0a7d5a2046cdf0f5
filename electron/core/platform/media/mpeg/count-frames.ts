import { withBytes, type ByteSource } from '../byte-source.ts';
import { ID3_HEADER_BYTES, tagLength } from '../id3/read.ts';
import { FRAMED, mediaExtension } from '../media-type.ts';
import { frameLength, frameSeconds, startsRun } from './frames.ts';
import { readXing } from './xing.ts';

const CHUNK_BYTES = 1 << 20;
/** Room for a run of the longest frames that starts at the end of a chunk. */
const OVERLAP_BYTES = 1 << 15;
const ID3_FIRST_BYTE = 0x49;

/** Calls back for each whole frame of audio, past any tags and junk between them. */
export async function forEachFrame(
  source: ByteSource,
  onFrame: (offset: number, bytes: number, seconds: number, header: number) => void,
): Promise<void> {
  let isInRun = false;
  let isFirst = true;
  for (let start = 0; start < source.size;) {
    const chunk = await source.read(start, CHUNK_BYTES + OVERLAP_BYTES);
    if (chunk.length === 0) return;
    let at = 0;
    while (at < Math.min(chunk.length, CHUNK_BYTES)) {
      const length = frameLength(chunk, at);
      isInRun = length !== null && at + length <= chunk.length && (isInRun || startsRun(chunk, at));
      if (isInRun && length !== null) {
        // A first frame that describes the file is not played.
        if (!isFirst || !readXing(chunk.subarray(at, at + length)))
          onFrame(start + at, length, frameSeconds(chunk, at), chunk.readUInt32BE(at));
        isFirst = false;
        at += length;
      } else {
        const tag =
          chunk[at] === ID3_FIRST_BYTE && tagLength(chunk.subarray(at, at + ID3_HEADER_BYTES));
        at += tag && start + at + tag <= source.size ? tag : 1;
      }
    }
    start += at;
  }
}

/**
 * The length of an MP3, MP2 or AAC file by its frames, since its header counts only the first of
 * several files that were joined, or more than a cut file holds. Null for any other file.
 */
export async function countSeconds({ file }: { file: string }): Promise<number | null> {
  return withBytes(file, async (source) => {
    if (!FRAMED.has(await mediaExtension({ file }).catch(() => ''))) return null;
    let total = 0;
    await forEachFrame(source, (_offset, _bytes, seconds) => (total += seconds));
    return Math.round(total * 1e6) / 1e6 || null;
  });
}
