import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { mp3 } from '#testing/audio.ts';
import { openTestApp, tempFolder } from '#testing/core.ts';
import { writeFileIn } from '#testing/folders.ts';
import { encoded, joinedMp3 } from '#testing/joined-mp3.ts';
import { BUNDLED_FFMPEG } from '#testing/sound.ts';
import { measureSeconds } from './audio-length.ts';
import { encodeTag } from './id3/frame.ts';

const half = (bytes: Buffer) => bytes.subarray(0, bytes.length >> 1);
const join = (...parts: Buffer[]) => Buffer.concat(parts);
const vbr = (seconds: number, ...more: string[]) => encoded('mp3', seconds, '-q:a', '4', ...more);
const BARE = ['-write_xing', '0'];

const FILES: Record<string, () => Buffer> = {
  'joined.mp3': joinedMp3,
  'constant.mp3': () => encoded('mp3', 20, '-ar', '44100', ...BARE),
  'variable.mp3': () => join(encoded('mp3', 2, '-b:a', '160k', ...BARE), vbr(20, ...BARE)),
  'two rates.mp3': () => join(vbr(10, '-ar', '48000'), vbr(10, '-ar', '8000')),
  'cut.mp3': () => half(vbr(40)),
  'cut and joined.mp3': () => join(half(vbr(20)), Buffer.alloc(3000), vbr(10)),
  'over a chunk.mp3': () => mp3('long', 8000),
  'layer 2.mp2': () => encoded('mp2', 10),
  'joined.aac': () => join(encoded('aac', 5), encoded('aac', 10, '-b:a', '16k')),
  'whole.m4a': () => encoded('m4a', 10),
  'cut.m4a': () => half(encoded('m4a', 20, '-movflags', '+faststart')),
  'chained.ogg': () => join(encoded('ogg', 10), encoded('ogg', 5)),
  'cut.flac': () => half(encoded('flac', 20)),
  'whole.opus': () => encoded('opus', 10),
};

async function measured(name: string, bytes: Buffer, ffmpeg_path = BUNDLED_FFMPEG) {
  const { services, call } = openTestApp();
  await call('settings.update', { ffmpeg_path });
  const file = writeFileIn(tempFolder(), name, bytes);
  return { file, seconds: (await measureSeconds(services, file))! };
}

test.each(Object.keys(FILES))('%s is as long as a full decode', async (name) => {
  const { file, seconds } = await measured(name, FILES[name]!());
  const decode = ['-i', file, '-ac', '1', '-ar', '8000', '-f', 'u8', '-'];
  const decoded = spawnSync(BUNDLED_FFMPEG, decode, { maxBuffer: 1e8 }).stdout.length / 8000;
  expect(decoded).toBeGreaterThan(5);
  expect(Math.abs(seconds - decoded)).toBeLessThan(0.3);
});

test('audio inside a tag in mid-file does not count', async () => {
  const tag = encodeTag([{ id: 'PRIV', flags: 0, body: mp3('hidden', 4000) }]);
  const { seconds } = await measured('a.mp3', join(mp3('a', 100), tag, mp3('b', 100)));
  expect(seconds).toBeCloseTo((200 * 1152) / 44_100);
});

test('without ffmpeg, other formats go by their header', async () => {
  expect((await measured('a.flac', encoded('flac', 10), tempFolder())).seconds).toBe(10);
});
