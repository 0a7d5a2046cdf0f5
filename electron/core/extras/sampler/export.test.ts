import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { openTestApp, tempFolder } from '#testing/core.ts';
import { filesIn, writeFileIn } from '#testing/folders.ts';
import { BUNDLED_FFMPEG, ffmpeg, loudnessOf, sound } from '#testing/sound.ts';
import { contentsOf } from '#testing/stocked-library.ts';
import { peakOf, pitchOf, readWav, writeWav } from '#testing/wav.ts';

async function studio(ffmpeg_path = BUNDLED_FFMPEG) {
  const [app, sources, out] = [openTestApp(), tempFolder(), path.join(tempFolder(), 'out')];
  await app.call('settings.update', { ffmpeg_path });
  const add = (name, options?) => writeWav(sources, name, options);
  const run = (device, edit = {}, options = {}, paths = [sources]) =>
    app.call('sampler.exportFiles', { device, paths, out, edit, options });
  return { ...app, sources, out, add, run, wav: (name) => readWav(path.join(out, name)) };
}
const pathsOf = ({ files }) => files.map((file) => file.path);

test.each([
  ['morphagene', ['mg1.wav', 'mg2.wav'], 48_000, 32, 2],
  ['digitakt', ['hit 2.wav', 'hit 10.wav'], 48_000, 16, 1],
  ['octatrack', ['AUDIO/hit 2.wav', 'AUDIO/hit 10.wav'], 44_100, 16, 1],
  ['tracker', ['Samples/hit 2.wav', 'Samples/hit 10.wav'], 44_100, 16, 1],
  ['rample', ['A0/1_hit 2.wav', 'A0/2_hit 10.wav'], 44_100, 16, 1],
  ['queen-of-pentacles', ['1/1.wav', '1/2.wav'], 44_100, 16, 1],
  ['digitakt-2', ['hit 2.wav', 'hit 10.wav'], 48_000, 16, 2],
  ['sp-404mk2', ['hit 2.wav', 'hit 10.wav'], 48_000, 16, 2],
  ['blackbox', ['hit 2.wav', 'hit 10.wav'], 48_000, 24, 2],
  ['m8', ['Samples/hit 2.wav', 'Samples/hit 10.wav'], 44_100, 16, 2],
  ['deluge', ['SAMPLES/hit 2.wav', 'SAMPLES/hit 10.wav'], 44_100, 16, 2],
])(
  '%s gets its format and names, with pitch and level kept',
  async (device, paths, rate, bits, channels) => {
    const { add, run, wav, out, sources } = await studio();
    for (const name of ['hit 10.wav', 'hít 2.wav', '._hit.wav']) add(name);
    writeFileIn(sources, 'notes.txt', 'not a sound');
    const report = await run(device);
    expect([pathsOf(report), filesIn(out, { hidden: true }), report.errors]).toEqual([
      paths,
      paths.toSorted(),
      [],
    ]);
    const { header, frames, samples } = wav(paths[0]);
    expect(header).toEqual({
      chunks: 'fmt ,data',
      fmtBytes: 16,
      sizeIsRight: true,
      tag: bits === 32 ? 3 : 1,
      rate,
      bits,
      channels,
    });
    expect(frames).toBe(rate / 5);
    expect(pitchOf(samples(), rate)).toBeCloseTo(440, 0);
    expect(peakOf(samples())).toBeCloseTo(0.25, 1.7);
  },
);

test('stereo stays stereo, sample for sample', async () => {
  const { run, out } = await studio();
  const source = sound('a.wav', { seconds: 0.2, wave: '0.9*sin(2*PI*440*t)|0.1*sin(2*PI*100*t)' });
  await run('m8', {}, {}, [source]);
  const audioOf = (file) => ffmpeg('-i', file, '-f', 's16le', '-').bytes;
  expect(audioOf(path.join(out, 'Samples/a.wav')).equals(audioOf(source))).toBe(true);
});

test('Radio Music gets headerless banks, and real files displace its placeholders', async () => {
  const { add, run, out } = await studio();
  for (let n = 0; n < 47; n += 1) add(`${n}.wav`, { seconds: 0.1 });
  await run('radio-music', {}, { settings: 'oneshots' });
  const raw = readFileSync(path.join(out, '0/46.raw'));
  expect([
    raw.length,
    Math.round(pitchOf([...new Int16Array(Uint8Array.from(raw).buffer)], 44_100)),
  ]).toEqual([8820, 440]);
  expect(readFileSync(path.join(out, 'settings.txt'), 'utf8')).toMatch(
    /^MUTE=0\n(\w+=\d+\n)*StartCVDivider=1\nLooping=0\n$/,
  );
  expect([readdirSync(out).length, readdirSync(path.join(out, '15'))]).toEqual([17, ['empty.raw']]);

  const before = contentsOf(out);
  const again = await run(
    'radio-music',
    {},
    { padNames: true },
    ['0/0.raw', '0/1.raw'].map((name) => path.join(out, name)),
  );
  expect([pathsOf(again), again.warnings]).toEqual([
    ['0/47.raw', '1/00.raw'],
    [expect.stringContaining('settings.txt')],
  ]);
  delete before['1/empty.raw'];
  expect(contentsOf(out)).toEqual({
    ...before,
    '0/47.raw': before['0/0.raw'],
    '1/00.raw': before['0/1.raw'],
  });
});

describe('markers', () => {
  test("a source's own are rescaled, and move with the tempo", async () => {
    const { add, run, wav } = await studio();
    add('a.wav', { seconds: 2, cues: [11_025, 33_075] });
    await run('morphagene');
    await run('morphagene', { tempo: 2 });
    await run('morphagene', { from: 1, markers: { mode: 'grid', seconds: 0.25 } });
    expect(wav('mg1.wav')).toMatchObject({
      header: { chunks: 'fmt ,data,cue ' },
      markers: [24_000, 72_000],
      positions: [24_000, 72_000],
    });
    expect([wav('mg2.wav').markers, wav('mg3.wav').markers]).toEqual([
      [12_000, 36_000],
      [12_000, 24_000, 36_000],
    ]);
  });

  test("joined files are marked at their boundaries, and become the Octatrack's slices", async () => {
    const { add, run, out, wav } = await studio();
    [0.2, 0.4, 0.6].forEach((seconds, at) => add(`${at}.wav`, { seconds }));
    await run('octatrack', {}, { join: true });
    const ot = readFileSync(path.join(out, 'AUDIO/0.ot'));
    const slices = [0, 1, 2].map((n) => [0, 4].map((at) => ot.readUInt32BE(0x3a + n * 12 + at)));
    expect([
      ot.length,
      ot.toString('latin1', 8, 16),
      ot.readUInt32BE(0x33a),
      ot.readUInt32BE(0x32),
    ]).toEqual([832, 'DPS1SMPA', 3, wav('AUDIO/0.wav').frames]);
    expect(slices).toEqual([
      [0, 8820],
      [8820, 26_460],
      [26_460, 52_920],
    ]);
    expect(ot.readUInt16BE(0x33e)).toBe(
      ot.subarray(0x10, 0x33e).reduce((sum, byte) => sum + byte) % 65_536,
    );
  });

  test.each([
    ['in silence', () => 0],
    ['over a loud tone', (t) => 0.4 * Math.sin(2 * Math.PI * 55 * t)],
    ['in noise', (t) => 0.02 * Math.sin(1e7 * t * t)],
  ])('transients are found within 10 ms %s', async (_name, background) => {
    const { add, run, wav } = await studio();
    const clicks = [0.25, 0.5, 0.613, 1.4, 1.9];
    const burst = (t) =>
      t >= 0 && t < 0.04 ? Math.cos(2 * Math.PI * 2000 * t) * Math.exp(-t * 150) : 0;
    add('a.wav', {
      seconds: 2.5,
      wave: (t) =>
        background(t) +
        clicks.reduce((sum, click, at) => sum + (0.5 - at * 0.07) * burst(t - click), 0),
    });
    await run('morphagene', { markers: { mode: 'transients' } });
    const found = wav('mg1.wav').markers.map((frame) => frame / 48_000);
    expect(found).toEqual(clicks.map((click) => expect.closeTo(click, 1.7)));
  });
});

test.each([
  ['the bundled ffmpeg', BUNDLED_FFMPEG],
  ["the system's", null],
])(
  'with %s, pitch and tempo are independent, and a cut of a variable-bitrate MP3 is exact',
  async (_name, program) => {
    const { add, run, wav } = await studio(program);
    add('a.wav', { seconds: 2 });
    await run('morphagene', { semitones: 19 });
    await run('morphagene', { tempo: 0.4 });
    expect(
      ['mg1.wav', 'mg2.wav'].map((name) => [
        wav(name).frames / 48_000,
        pitchOf(wav(name).samples(), 48_000) / 100,
      ]),
    ).toEqual([
      [expect.closeTo(2, 0.7), expect.closeTo(13.18, 1)],
      [expect.closeTo(5, 0.7), expect.closeTo(4.4, 1)],
    ]);

    const mp3 = sound('vbr.mp3', {
      seconds: 20,
      channels: 1,
      wave: '0.3*sin(2*PI*300*t*t)*lt(mod(t,4),3)',
      args: ['-q:a', '4'],
    });
    const whole = new Int16Array(
      Uint8Array.from(ffmpeg('-i', mp3, '-f', 's16le', '-').bytes).buffer,
    );
    await run('tracker', { from: 17.1, to: 17.3 }, {}, [mp3]);
    const cut = wav('Samples/vbr.wav').samples();
    expect(cut).toHaveLength(8820);
    expect(peakOf(cut.map((value, at) => value - whole[754_110 + at] / 32_768))).toBeLessThan(
      0.001,
    );
  },
);

test('normalising levels long sounds by loudness and short ones by peak; fades start and end at zero', async () => {
  const { add, run, out, wav } = await studio();
  add('long.wav', {
    seconds: 4,
    wave: (t) => 0.01 * Math.sin(2 * Math.PI * 3000 * t) + 0.01 * Math.sin(2 * Math.PI * 60 * t),
  });
  add('short.wav', { wave: (t) => 0.05 * Math.cos(2 * Math.PI * 440 * t) });
  await run('m8', { normalize: true, fadeIn: 0.01, fadeOut: 0.01 });
  const short = wav('Samples/short.wav').samples();
  expect(loudnessOf(path.join(out, 'Samples/long.wav')).lufs).toBeCloseTo(-16, 0.4);
  expect([peakOf(short) > 0.75 && peakOf(short) <= 0.9, short[0], short.at(-1)]).toEqual([
    true,
    0,
    0,
  ]);
});

test('long audio is split across reels, and what is left out is listed', async () => {
  const { add, run, wav, out } = await studio();
  for (const name of '123456789abcdefghijklmnopqrstu') writeFileIn(out, `MG${name}.wav`, 'theirs');
  add('1 long.wav', { seconds: 180, rate: 8000 });
  add('2 late.wav');
  const report = await run('morphagene', { markers: { mode: 'grid', seconds: 0.5 } });
  expect(pathsOf(report)).toEqual(['mgv.wav', 'mgw.wav']);
  expect(
    ['mgv.wav', 'mgw.wav'].map((name) => [wav(name).frames / 48_000, wav(name).markers.length]),
  ).toEqual([
    [174, 299],
    [6, 12],
  ]);
  expect(report.warnings).toEqual([
    expect.stringContaining('split in 2'),
    expect.stringContaining('48 markers left out'),
  ]);
  expect(report.errors).toMatchObject([
    {
      source: expect.stringContaining('2 late.wav'),
      message: expect.stringContaining('does not fit'),
    },
  ]);
});

test('equal names are told apart, and a bad file fails alone', async () => {
  const { add, run, sources } = await studio();
  for (const name of ['a/Kick.wav', 'b/kick.wav', 'c/-i kick.wav']) add(name);
  writeFileIn(sources, 'b/bad.wav', 'RIFF nonsense');
  writeFileIn(sources, 'b/list.mp3', '#EXTM3U\n#EXTINF:1,\nkick.wav\n');
  const report = await run('digitakt');
  expect(pathsOf(report)).toEqual(['Kick.wav', 'kick-2.wav', '-i kick.wav']);
  expect(report.errors.map(({ source }) => path.basename(source))).toEqual(['bad.wav', 'list.mp3']);
  expect(report.warnings).toEqual([expect.stringContaining('Elektron Transfer')]);
});

test("the Rample's voices are filled in turn, with layers on request, and no sound under 50 ms", async () => {
  const { add, run, wav } = await studio();
  for (const name of 'abcde') add(`${name}.wav`, { seconds: 0.02 });
  expect(pathsOf(await run('rample')).slice(3)).toEqual(['A0/4_d.wav', 'A1/1_e.wav']);
  expect(pathsOf(await run('rample', {}, { layers: 2 })).slice(3)).toEqual([
    'A0/4_02_d.wav',
    'A1/2_01_e.wav',
  ]);
  expect(wav('A0/1_a.wav').frames).toBe(2205);
});

test('a cancelled export leaves nothing behind', async () => {
  const { add, run, on, call, out, home } = await studio();
  for (let n = 0; n < 70; n += 1) add(`${n}.wav`);
  on('jobs.changed', ([job]) => job?.fraction > 0 && void call('jobs.cancel', { jobId: job.id }));
  await expect(run('rample', { semitones: 3, tempo: 0.25 })).rejects.toMatchObject({
    code: 'cancelled',
  });
  expect([
    existsSync(out) ? readdirSync(out) : [],
    filesIn(home).filter((name) => name.endsWith('.pcm')),
  ]).toEqual([[], []]);
});

test('a pack is reopened, rearranged and exported with its credits after its originals are gone', async () => {
  const { add, call, close, home, sources, out } = await studio();
  const { id: packId } = await call('packs.create', {
    name: 'Drums',
    device: 'queen-of-pentacles',
  });
  const credit = {
    title: 'Snare',
    author: 'A recordist',
    license: 'CC BY 4.0',
    url: 'https://example.org/1',
  };
  const { sampleIds } = await call('packs.addFiles', {
    packId,
    sources: [{ path: add('kick.wav') }, { path: add('snare.wav', { seconds: 0.4 }), credit }],
  });
  await call('packs.moveSample', { packId, sampleId: sampleIds[0], slot: 1 });
  await call('packs.moveSample', { packId, sampleId: sampleIds[0], slot: 6 });
  await close();
  rmSync(sources, { recursive: true });

  const reopened = openTestApp({ home });
  await expect(reopened.call('packs.export', { packId, out: '~/Samples' })).rejects.toThrow(
    'not the full path',
  );
  const { files } = await reopened.call('packs.export', { packId, out });
  expect(files).toEqual([
    { path: '1/1.wav', source: 'snare' },
    { path: '2/3.wav', source: 'kick' },
  ]);
  expect(readFileSync(path.join(out, 'CREDITS.txt'), 'utf8')).toBe(
    '1/1.wav\nSnare, by A recordist\nhttps://example.org/1\nLicence: CC BY 4.0\n\n',
  );
});
