import type { ByteSource } from '../byte-source.ts';
import type { Tags } from '../id3/write-tags.ts';
import { flacPicture, withVorbisComments } from './fields.ts';
import { encodeBlock, readFlacHeader, type FlacBlock } from './flac-blocks.ts';
import { copyRange, Untaggable, type Pieces } from './layout.ts';

const COMMENTS = 4;
const PICTURE = 6;
const FRONT_COVER = 3;

/** Seek points and cue sheets count from the first audio frame, so they stay true. */
export async function* taggedFlac(source: ByteSource, { cover, ...text }: Tags): Pieces {
  const header = await readFlacHeader(source);
  if (header === null) throw new Untaggable('it does not start as FLAC');
  const comments = header.blocks.find(({ type }) => type === COMMENTS);
  const kept = header.blocks.filter(
    (block) =>
      block !== comments &&
      !(cover && block.type === PICTURE && block.body.readUInt32BE() === FRONT_COVER),
  );
  const added: FlacBlock[] = [
    { type: COMMENTS, body: withVorbisComments(comments?.body ?? null, text) },
    ...(cover ? [{ type: PICTURE, body: flacPicture(cover) }] : []),
  ];
  // The stream's description has to come first.
  const blocks = [...kept.slice(0, 1), ...added, ...kept.slice(1)];
  yield* copyRange(source, 0, header.start);
  for (const block of blocks) yield encodeBlock(block, block === blocks.at(-1));
  yield* copyRange(source, header.end);
}
