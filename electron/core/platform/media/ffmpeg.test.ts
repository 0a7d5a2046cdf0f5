import path from 'node:path';
import { buffer } from 'node:stream/consumers';
import { expect, onTestFinished, test, vi } from 'vitest';
import { openTestApp } from '#testing/core.ts';
import { BUNDLED_FFMPEG, sound } from '#testing/sound.ts';
import { Ffmpeg, input } from './ffmpeg.ts';

const ENDLESS = ['-f', 'lavfi', '-i', 'sine', '-f', 's16le', 'pipe:1'];

test('streams its output, and reports progress', async () => {
  let [bytes, reached] = [0, 0];
  await new Ffmpeg(openTestApp().services).run(
    [...input(sound('a.wav')), '-f', 's16le', 'pipe:1'],
    {
      read: async (stdout) => void (bytes = (await buffer(stdout)).length),
      onProgress: (seconds) => (reached = seconds),
    },
  );
  expect([bytes, Math.round(reached)]).toEqual([3 * 44_100 * 4, 3]);
});

test('an endless ffmpeg process ends when cancelled, and when its reader stops', async () => {
  const ffmpeg = new Ffmpeg(openTestApp().services);
  const controller = new AbortController();
  const running = ffmpeg.run(ENDLESS, {
    signal: controller.signal,
    onProgress: () => controller.abort(),
  });
  await expect(running).rejects.toMatchObject({ code: 'cancelled' });
  const read = async (stdout: AsyncIterable<Buffer>) =>
    void (await stdout[Symbol.asyncIterator]().next());
  await expect(ffmpeg.run(ENDLESS, { read })).resolves.toBeUndefined();
});

test('an endless feed ends with the reason why ffmpeg stopped reading', async () => {
  const args = ['-f', 's16le', '-i', 'pipe:0', '-c:a', 'missing', '-f', 'null', '-'];
  const running = new Ffmpeg(openTestApp().services).run(args, {
    async feed(write) {
      for (;;) await write(Buffer.alloc(65_536));
    },
  });
  await expect(running).rejects.toThrow('This ffmpeg lacks missing');
});

test('takes the setting, then PATH, then the bundled build', async () => {
  const { call } = openTestApp();
  onTestFinished(() => void vi.unstubAllEnvs());
  const found = async (ffmpeg_path: string | null, PATH: string) => {
    vi.stubEnv('PATH', PATH);
    await call('settings.update', { ffmpeg_path });
    return call('processing.ffmpeg', {});
  };
  const folder = path.dirname(BUNDLED_FFMPEG);
  expect(await found(`"${folder}"`, folder)).toMatchObject({
    origin: 'setting',
    path: BUNDLED_FFMPEG,
  });
  expect(await found(null, folder)).toMatchObject({ origin: 'system' });
  expect(await found(null, '')).toMatchObject({ origin: 'bundled', version: expect.any(String) });
  expect(await found('nowhere', folder)).toEqual({
    problem: expect.stringContaining('no program at'),
  });
  expect(await found(process.execPath, folder)).toEqual({
    problem: expect.stringContaining('as ffmpeg does'),
  });
});
