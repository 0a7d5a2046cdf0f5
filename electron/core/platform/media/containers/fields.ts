import { isUtf8 } from 'node:buffer';
import {
  ByteVector,
  Mpeg4AppleTag,
  Mpeg4BoxType,
  Mpeg4IsoUserDataBox,
  Picture,
  PictureType,
  XiphComment,
  XiphPicture,
  type Mpeg4Box,
} from 'node-taglib-sharp';
import type { Tags } from '../id3/write-tags.ts';
import { Untaggable } from './layout.ts';
import { box } from './mp4-boxes.ts';

// The library encodes the tags, but does not save them. Its own saving leaves Ogg pages wrongly
// numbered, and fails on an MP4 that has no tags yet.

type Cover = NonNullable<Tags['cover']>;

const MAX_MP4_TRACK = 0xffff;

function bytesOf(vector: ByteVector): Uint8Array {
  // eslint-disable-next-line @typescript-eslint/no-deprecated -- the only way that is not byte by byte
  return vector.toByteArray();
}

function pictureOf({ bytes, type }: Cover): Picture {
  return Picture.fromFullData(ByteVector.fromByteArray(bytes), PictureType.FrontCover, type, '');
}

export function flacPicture(cover: Cover): Uint8Array {
  return bytesOf(XiphPicture.fromPicture(pictureOf(cover)).renderForFlacBlock());
}

/** The boxes for an MP4's `ilst`. */
export function mp4Items(tags: Tags): Buffer[] {
  const { title, album, artist, year, track, genre, comment, cover } = tags;
  const userData = Mpeg4IsoUserDataBox.fromEmpty();
  const tag = new Mpeg4AppleTag(userData);
  if (title) tag.title = title;
  if (album) tag.album = album;
  if (artist) tag.performers = [artist];
  if (year && year > 0) tag.year = year;
  if (track && track <= MAX_MP4_TRACK) tag.track = track;
  if (genre) tag.genres = [genre];
  if (comment) tag.comment = comment;
  if (cover) tag.pictures = [pictureOf(cover)];
  return userData.getChildRecursively(Mpeg4BoxType.ILST).children.map(renderBox);
}

function renderBox(item: Mpeg4Box): Buffer {
  const content = item.hasChildren
    ? item.children.map(renderBox)
    : [...item.renderBoxHeaders(), item.data].map(bytesOf);
  return box(Buffer.from(bytesOf(item.boxType)).toString('latin1'), content);
}

/** Vorbis comments with `tags` set. All others stay, chapters among them, and so do bytes after them. */
export function withVorbisComments(existing: Buffer | null, tags: Tags): Buffer {
  const end = existing ? commentsEnd(existing) : 0;
  const comments = existing
    ? XiphComment.fromData(ByteVector.fromByteArray(existing.subarray(0, end)), false)
    : XiphComment.fromEmpty();
  const fields = {
    TITLE: tags.title,
    ALBUM: tags.album,
    ARTIST: tags.artist,
    DATE: tags.year?.toString(),
    TRACKNUMBER: tags.track?.toString(),
    GENRE: tags.genre,
    COMMENT: tags.comment,
  };
  for (const [name, value] of Object.entries(fields))
    if (value) comments.setFieldAsStrings(name, value);
  // Many programs show this field as the comment.
  if (tags.comment) comments.removeField('DESCRIPTION');
  if (tags.cover) {
    const others = comments.pictures.filter(({ type }) => type !== PictureType.FrontCover);
    comments.pictures = [pictureOf(tags.cover), ...others];
  }
  const rest = existing ? [existing.subarray(end)] : [];
  return Buffer.concat([bytesOf(comments.render(false)), ...rest]);
}

/** The library trusts every length, and would garble text that is not UTF-8. */
function commentsEnd(comments: Buffer): number {
  let at = 0;
  const take = (length: number): Buffer => {
    if (at + length > comments.length) throw new Untaggable('its comments are cut short');
    return comments.subarray(at, (at += length));
  };
  const takeText = (): void => {
    if (!isUtf8(take(take(4).readUInt32LE()))) throw new Untaggable('its comments are not UTF-8');
  };
  takeText();
  for (let left = take(4).readUInt32LE(); left > 0; left -= 1) takeText();
  return at;
}
