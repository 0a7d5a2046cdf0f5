import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { expect, test } from 'vitest';
import { mp3 } from '#testing/audio.ts';
import { tempFolder } from '#testing/core.ts';
import { PIXEL, wav } from '#testing/downloads.ts';
import { writeFileIn } from '#testing/folders.ts';
import { programsSkipReason } from '#testing/programs.ts';
import { looksCutOff } from './cut-off.ts';
import { mediaExtension } from './media-type.ts';

const join = (...parts: (string | Buffer)[]) =>
  Buffer.concat(
    parts.map((part) => (typeof part === 'string' ? Buffer.from(part, 'latin1') : part)),
  );
const saved = (bytes: Buffer) => writeFileIn(tempFolder(), 'file', bytes);

const AUDIO = mp3('audio');
const EMPTY_TAG = 'ID3\x03\0\0\0\0\0\0';
const ADTS = Buffer.alloc(64 * 8, join('\xff\xf1\x50\x80\x08\x1f\xfc', Buffer.alloc(57)));
const M4A = join('\0\0\0\x10ftypM4A \0\0\0\0', '\0\0\0\x48mdat', Buffer.alloc(64));
const oggPage = (flags: string, body: string) =>
  join('OggS\0', flags, Buffer.alloc(20), '\x01', String.fromCharCode(body.length), body);
const OPUS_START = oggPage('\x02', 'OpusHead\x01\x01');
const OPUS = join(OPUS_START, oggPage('\x04', 'sound'));

test.each([
  ['bare frames', AUDIO, 'mp3'],
  ['one frame', mp3('tiny', 1), 'mp3'],
  ['a tag and one frame', join(EMPTY_TAG, mp3('tiny', 1)), 'mp3'],
  ['a frame header and zeros', join(EMPTY_TAG, '\xff\xfb\x90\0', Buffer.alloc(5000)), 'mp3'],
  ['zeros after the tag', join(EMPTY_TAG, Buffer.alloc(100_000), AUDIO), 'mp3'],
  ["a script's warning first", join('<b>Notice</b>: line 3\n', AUDIO), 'mp3'],
  ['AAC under an ID3 tag', join(EMPTY_TAG, ADTS), 'aac'],
  ['M4A', M4A, 'm4a'],
  ['Opus', OPUS, 'opus'],
  ['WAV', wav(), 'wav'],
])('%s', async (_name, bytes, extension) => {
  expect(await mediaExtension({ file: saved(bytes) })).toBe(extension);
});

test.each([
  ['only a tag', join(EMPTY_TAG)],
  ['a web page', join(EMPTY_TAG, '<html>Gone</html>')],
  ['a web page or XML', join('<?xml version="1.0"?><Error>AccessDenied</Error>')],
  ['a JSON message', join('\xef\xbb\xbf {"error": 1}')],
  ['text', join('Not found')],
  ['data of an unknown kind', Buffer.from('\uFEFFNot found', 'utf16le')],
  ['a file of the type PNG', join(PIXEL, AUDIO)],
])('%s is refused', async (kind, bytes) => {
  await expect(mediaExtension({ file: saved(bytes) })).rejects.toThrow(`It is ${kind}, not audio.`);
});

test.for([
  ['mjpeg', 'm4a'],
  ['mpeg4', 'mp4'],
] as const)('an MP4 with a track of %s is an %s', async ([codec, extension], { skip }) => {
  const reason = programsSkipReason('ffmpeg');
  if (reason !== null) skip(reason);
  const file = path.join(tempFolder(), 'file');
  const inputs = '-f lavfi -i sine=d=0.2 -f lavfi -i color=s=16x16:d=0.2';
  execFileSync('ffmpeg', [
    ...`-v error ${inputs} -c:v ${codec} -f mov -brand`.split(' '),
    'M4V ',
    file,
  ]);
  expect(await mediaExtension({ file })).toBe(extension);
});

/** As encoders write it: the first frame says how many frames and bytes there are. */
const COUNTED = Buffer.from(AUDIO);
COUNTED.write('Info\0\0\0\x03\0\0\0\x28', 21, 'latin1');
COUNTED.writeUInt32BE(AUDIO.length, 33);

test.each([
  ['mp3', join(AUDIO, 'TAG', Buffer.alloc(125)), 5000],
  ['mp3', mp3('tiny', 2), 500],
  ['mp3', COUNTED, 417 * 20],
  ['aac', ADTS, 400],
  ['m4a', M4A, 50],
  ['wav', wav(), 2000],
  ['opus', OPUS, OPUS_START.length],
  ['opus', OPUS, OPUS.length - 1],
])('truncation is detected in %s (%#)', async (extension, bytes, cut) => {
  expect(await looksCutOff({ file: saved(bytes), extension })).toBe(false);
  expect(await looksCutOff({ file: saved(bytes.subarray(0, cut)), extension })).toBe(true);
});
