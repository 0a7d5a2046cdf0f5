import { inflateSync } from 'node:zlib';
import { findFrames } from '../mpeg/frames.ts';
import { afterString, encodeFrames, UnsafeTag, type Frame } from './frame.ts';
import { withOlderEncoding } from './text.ts';
import { fromVersion2 } from './version2.ts';

export const ID3_HEADER_BYTES = 10;
/** Tags are read into memory, unlike the audio. */
export const MAX_TAG_BYTES = 64_000_000;

const TAG = { unsynchronised: 0x80, extendedHeader: 0x40, footer: 0x10 };
const V4_FRAME = { grouped: 0x40, compressed: 8, encrypted: 4, unsynchronised: 2, hasLength: 1 };
const V3_GROUPED = 0x20;
const CHAPTER_TIMES_BYTES = 16;

/** The whole length of the tag that has this header (or footer, marked `3DI`), or null. */
export function tagLength(header: Buffer, mark = 'ID3'): number | null {
  if (header.length < ID3_HEADER_BYTES || header.toString('latin1', 0, 3) !== mark) return null;
  const size = syncSafe(header, 6);
  if (Number.isNaN(size) || header.readUInt8(3) > 9) return null;
  const hasFooter = header[3] === 4 && (header.readUInt8(5) & TAG.footer) !== 0;
  return size + ID3_HEADER_BYTES * (hasFooter ? 2 : 1);
}

/**
 * Every frame of a tag, as version 2.3 has it. node-id3's reader would drop the frames that it does
 * not know and the images in chapters, and it misreads unsynchronised tags.
 */
export function readFrames(tag: Buffer): Frame[] {
  const version = tag.readUInt8(3);
  const flags = tag.readUInt8(5);
  const unsynchronised = (flags & TAG.unsynchronised) !== 0;
  const extended = (flags & TAG.extendedHeader) !== 0;
  const stored = tag.subarray(ID3_HEADER_BYTES, ID3_HEADER_BYTES + syncSafe(tag, 6));
  const body = unsynchronised && version < 4 ? resynchronise(stored) : stored;
  // In version 2.2 that flag means a compression that was never defined.
  if (version === 2 && !extended) return split(body, 3, plainSize).map(fromVersion2);
  if (version !== 3 && version !== 4) throw new UnsafeTag('its format is unknown');
  const frames = extended ? skipExtendedHeader(body, version) : body;
  return version === 3 ? split(frames, 4, plainSize) : readVersion4(frames, unsynchronised);
}

function skipExtendedHeader(body: Buffer, version: number): Buffer {
  // Some writers set the flag and write no such header.
  if (/^[A-Z0-9]{4}/.test(body.toString('latin1', 0, 4))) return body;
  const length = version === 3 ? body.readUInt32BE() + 4 : syncSafe(body, 0);
  if (!(length <= body.length)) throw new UnsafeTag('its extended header is damaged');
  return body.subarray(length);
}

function readVersion4(bytes: Buffer, unsynchronised: boolean): Frame[] {
  // iTunes and others have written version 2.4 with the sizes of 2.3. A wrong guess may land on a
  // zero and take the rest for padding, so a reading that explains every byte comes first.
  const readings = [syncSafe, plainSize].flatMap((readSize) => {
    try {
      return [split(bytes, 4, readSize)];
    } catch {
      return [];
    }
  });
  const frames = readings.find((each) => explainsAll(each, bytes)) ?? readings[0];
  if (!frames) throw new UnsafeTag('a frame is damaged');
  return frames.map((frame) => fromVersion4(frame, unsynchronised));
}

function explainsAll(frames: Frame[], bytes: Buffer): boolean {
  const used = frames.reduce((sum, { body }) => sum + body.length + ID3_HEADER_BYTES, 0);
  return bytes.subarray(used).every((byte) => byte === 0);
}

function fromVersion4({ id, flags, body: stored }: Frame, unsynchronised: boolean): Frame {
  const has = (flag: number): boolean => (flags & flag) !== 0;
  if (has(V4_FRAME.encrypted)) throw new UnsafeTag(`its ${id} frame is encrypted`);
  const whole = unsynchronised || has(V4_FRAME.unsynchronised) ? resynchronise(stored) : stored;
  const group = whole.subarray(0, has(V4_FRAME.grouped) ? 1 : 0);
  const data = whole.subarray(group.length + (has(V4_FRAME.hasLength) ? 4 : 0));
  const body = has(V4_FRAME.compressed)
    ? inflateSync(data, { maxOutputLength: MAX_TAG_BYTES })
    : data;
  const isChapter = id === 'CHAP' || id === 'CTOC';
  const converted = isChapter ? withOlderSubFrames(id, body) : withOlderEncoding(id, body);
  return {
    id,
    flags: ((flags & 0x7000) << 1) | (group.length > 0 ? V3_GROUPED : 0),
    body: Buffer.concat([group, converted]),
  };
}

/** Where the frames inside a chapter or a table of contents start. */
export function subFramesStart(id: 'CHAP' | 'CTOC', body: Buffer): number {
  let at = afterString(body, 0);
  if (id === 'CHAP') {
    at += CHAPTER_TIMES_BYTES;
  } else {
    const entries = body.readUInt8(at + 1);
    at += 2;
    for (let entry = 0; entry < entries; entry += 1) at = afterString(body, at);
  }
  return at;
}

export function readSubFrames(bytes: Buffer): Frame[] {
  return split(bytes, 4, plainSize);
}

function withOlderSubFrames(id: 'CHAP' | 'CTOC', body: Buffer): Buffer {
  const at = subFramesStart(id, body);
  const subFrames = readVersion4(body.subarray(at), false);
  return Buffer.concat([body.subarray(0, at), encodeFrames(subFrames)]);
}

type ReadSize = (bytes: Buffer, at: number, width: number) => number;

/** Ids and sizes are three bytes wide in version 2.2, which has no flags, and four later. */
function split(bytes: Buffer, width: 3 | 4, readSize: ReadSize): Frame[] {
  const headerBytes = width === 3 ? 6 : 10;
  const frames: Frame[] = [];
  let at = 0;
  while (at + headerBytes <= bytes.length && bytes[at] !== 0) {
    const id = bytes.toString('latin1', at, at + width);
    const end = at + headerBytes + readSize(bytes, at + width, width);
    if (!/^[A-Z0-9]{3}[A-Z0-9 \0]?$/.test(id) || !(end <= bytes.length)) {
      throw new UnsafeTag('a frame is damaged');
    }
    const flags = width === 3 ? 0 : bytes.readUInt16BE(at + 8);
    frames.push({ id, flags, body: bytes.subarray(at + headerBytes, end) });
    at = end;
  }
  const padding = bytes.subarray(at);
  if (findFrames(padding) !== null || padding.includes('CHAP')) {
    throw new UnsafeTag('its padding holds audio or chapters');
  }
  return frames;
}

const plainSize: ReadSize = (bytes, at, width) => bytes.readUIntBE(at, width);

/** Seven bits a byte. NaN where the eighth is set. */
function syncSafe(bytes: Buffer, at: number): number {
  return bytes
    .subarray(at, at + 4)
    .reduce((size, byte) => (byte < 0x80 ? size * 0x80 + byte : Number.NaN), 0);
}

/** Takes out the zero that was put after each 0xFF. */
function resynchronise(bytes: Buffer): Buffer {
  const plain = Buffer.alloc(bytes.length);
  let length = 0;
  bytes.forEach((byte, at) => {
    if (byte !== 0 || bytes[at - 1] !== 0xff) plain[length++] = byte;
  });
  return plain.subarray(0, length);
}
