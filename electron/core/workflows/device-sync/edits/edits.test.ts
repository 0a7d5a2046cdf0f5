import { appendFileSync, readFileSync, rmSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { filesIn, writeFileIn } from '#testing/folders.ts';
import { listen, sound, withChapters } from '#testing/sound.ts';
import { diffOf, stockedLibrary } from '#testing/stocked-library.ts';

/** The pitch tells the time: 300 Hz, and 100 Hz more every 20 seconds. */
const RISING = '0.2*sin(2*PI*(300+100*floor(t/20))*t)';
const made = new Map<string, Buffer>();

function audio(wave = RISING) {
  const args = [...withChapters(0, 40, 60, 200), '-b:a', '32k'];
  const options = { seconds: 200, rate: 16_000, channels: 1, wave, args };
  if (!made.has(wave)) made.set(wave, readFileSync(sound('talk.mp3', options)));
  return made.get(wave)!;
}

/** "Talk" has the chapters One, Two (40 to 60 s) and Three. */
async function setUp(profile?: object, episodes = [{ title: 'Talk', audio: audio() }]) {
  const library = await stockedLibrary({ show: { title: 'Tech', episodes } });
  const { call, device, onDevice, plan } = library;
  const { id: episodeId, podcastId: showId } = library.episode('Talk');
  if (profile) await library.useTemplate('{title}', profile);
  const files = () => filesIn(device).filter((name) => name.endsWith('.mp3'));
  const heard = (at = 0) => listen(onDevice(files()[at]!));
  let listens = 0;
  return {
    ...library,
    episodeId,
    files,
    heard,
    lengths: () => files().map((_, at) => Math.round(heard(at).seconds)),
    edit: (edits: object) => call('processing.setShowEdits', { showId, ...edits }),
    stopAt: (seconds: number) =>
      call('listening.savePosition', { episodeId, seconds, stopped: true }),
    position: async () => (await call('episodes.get', { episodeId })).positionSeconds,
    changes: async () =>
      (await plan()).actions.flatMap(({ kind, reason }) =>
        kind === 'keep' ? [] : `${kind}: ${reason}`,
      ),
    playOnDevice(seconds: number, at = 0) {
      if (listens === 0) writeFileIn(device, '.rockbox/playback.log', '');
      const length = Math.round(heard(at).seconds * 1000);
      const line = `${++listens}:${Math.round(seconds * 1000)}:${length}:/${files()[at]}\n`;
      appendFileSync(onDevice('.rockbox/playback.log'), line);
    },
  };
}

describe("a show's settings", () => {
  test('hold on a device with no profile, and each change has its reason', async () => {
    const { edit, sync, plan, changes, heard, lengths, audioOf, onDevice, files } = await setUp();
    await sync();
    await edit({ skipStartSeconds: 25, skipEndSeconds: 65 });
    expect(await changes()).toEqual(['update: what is skipped changed']);
    expect((await plan()).notes).toEqual(['Cuts 2 min from 1 episode.']);
    expect((await sync()).cuts).toEqual({ episodes: 1, seconds: 90 });
    expect(lengths()).toEqual([110]);
    expect(heard().pitchAt(1)).toBeCloseTo(400, -2);
    expect(heard().chapterStarts.map(Math.round)).toEqual([0, 15, 35]);
    expect([await changes(), (await plan()).notes]).toEqual([[], []]);

    await edit({ deviceSpeed: 2 });
    expect(await changes()).toEqual(["update: the show's speed changed"]);
    await edit({ deviceSpeed: null, skipStartSeconds: 0, skipEndSeconds: 0 });
    expect(await changes()).toEqual(['update: nothing is skipped any more']);
    await sync();
    expect(readFileSync(onDevice(files()[0]!)).equals(audioOf('Talk'))).toBe(true);
  });

  test("a speed of 1 replaces the profile's, and skips that leave nothing are not made", async () => {
    const { edit, sync, audioOf, onDevice, files } = await setUp({ speed: 2 });
    await edit({ deviceSpeed: 1, skipStartSeconds: 150, skipEndSeconds: 45 });
    await sync();
    expect(readFileSync(onDevice(files()[0]!)).equals(audioOf('Talk'))).toBe(true);
  });

  test('a chapter in the middle is cut out, also for playlists and positions', async () => {
    const library = await setUp({ playlist_format: 'm3u8' });
    const { edit, sync, heard, playOnDevice, position, onDevice } = library;
    await edit({ skipChapters: ['two'] });
    await sync();
    expect(heard().pitchAt(41)).toBeCloseTo(600, -2);
    expect(heard().chapterStarts.map(Math.round)).toEqual([0, 40]);
    expect(readFileSync(onDevice('Playlists/Tech.m3u8'), 'utf8')).toContain('#EXTINF:180,');
    playOnDevice(50);
    await sync();
    expect(await position()).toBe(70);
  });

  test('a skipped chapter makes no part', async () => {
    const { edit, sync, lengths, playOnDevice, position } = await setUp({ split: 'chapters' });
    await edit({ skipChapters: ['twö'] });
    await sync();
    expect(lengths()).toEqual([40, 140]);
    playOnDevice(30, 1);
    await sync();
    expect(await position()).toBe(90);
  });

  test('a budget in hours and its forecast count playing time', async () => {
    const episodes = ['Talk', 'More'].map((title) => ({ title, audio: audio() }));
    const { edit, useRules, changes, call, useTemplate } = await setUp(undefined, episodes);
    const rules = { budgetHours: 0.05 };
    const deviceId = await useRules(rules);
    expect(await changes()).toEqual(Array(2).fill('skip: over the budget of 3 min'));
    await useTemplate('{title}', { speed: 2 });
    await edit({ skipEndSeconds: 40 });
    expect(await changes()).toEqual(Array(2).fill('add: new, unplayed'));
    const preview = await call('devices.previewRules', { deviceId, rules });
    expect(preview).toMatchObject({ episodes: 2, seconds: expect.closeTo(160, 0) });
    const { next } = await call('devices.contents', { deviceId });
    expect(next.map(({ secondsOnDevice }) => Math.round(secondsOnDevice!))).toEqual([80, 80]);
  });
});

test('trimmed silence counts in a budget, and in positions from the player', async () => {
  const episodes = [{ title: 'Talk', audio: audio(`${RISING}*not(between(t,20,120))`) }];
  const library = await setUp({ trim_silence: true }, episodes);
  const { useRules, sync, changes, playOnDevice, position } = library;
  await useRules({ budgetHours: 0.03 });
  expect(diffOf(await sync())).toEqual(['add Podcasts/Talk.mp3']);
  expect(await changes()).toEqual([]);
  playOnDevice(50);
  await sync();
  expect(await position()).toBe(150);
});

test('an announcement is in the estimates, and a position from the player leaves it out', async () => {
  const library = await setUp({});
  const { useTemplate, edit, sync, plan, changes, heard, playOnDevice, position } = library;
  await edit({ skipStartSeconds: 100 });
  await sync();
  await useTemplate('{title}', { announce: true });
  expect(await changes()).toEqual(['update: announcement changed']);
  const [{ sizeBytes, path }] = (await plan()).actions;
  await sync();
  expect(sizeBytes).toBeGreaterThan(readFileSync(library.onDevice(path)).length);
  const lead = heard().seconds - 100;
  expect(lead).toBeGreaterThan(1);
  expect(heard().chapterStarts).toEqual([0]);
  playOnDevice(Math.round((lead + 30) * 10) / 10);
  expect(diffOf(await sync())).toEqual([]);
  expect(await position()).toBe(130);
});

describe('resume', () => {
  test("follows the position heard here, but not the player's own", async () => {
    const library = await setUp({ start_at_position: true });
    const { stopAt, sync, changes, lengths, playOnDevice, position, call, episodeId } = library;
    await stopAt(50);
    const { digest } = await library.plan();
    // Listening goes on while the plan is looked at.
    await stopAt(52);
    await sync({ digest });
    expect(lengths()).toEqual([155]);
    await stopAt(53);
    expect(await changes()).toEqual([]);

    playOnDevice(60);
    expect(diffOf(await sync())).toEqual([]);
    expect([await position(), await changes()]).toEqual([105, []]);

    await stopAt(160);
    expect(await changes()).toEqual(['update: starts where you stopped']);
    await sync();
    expect(lengths()).toEqual([45]);
    // The player once reported this place, but its file no longer has it.
    await stopAt(105);
    expect(await changes()).toEqual(['update: starts where you stopped']);

    await call('episodes.mark', { episodeIds: [episodeId], played: false });
    expect(await changes()).toEqual(['update: starts from the beginning again']);
    await sync();
    expect(lengths()).toEqual([200]);
  });

  test('removes the parts that were heard, and leaves the later ones alone', async () => {
    const library = await setUp({ start_at_position: true, split: 'minutes', split_minutes: 1 });
    const { stopAt, sync, changes, lengths, playOnDevice, position, files, episode } = library;
    await sync();
    await stopAt(90);
    expect(await changes()).toEqual(['remove: heard already', 'update: starts where you stopped']);
    await sync();
    expect([files()[0], lengths()]).toEqual(['Podcasts/Talk_02.mp3', [35, 60, 20]]);
    await stopAt(122);
    expect(diffOf(await sync())).toEqual(['remove Podcasts/Talk_02.mp3']);

    playOnDevice(40);
    expect(diffOf(await sync())).toEqual([]);
    expect([await position(), await changes()]).toEqual([160, []]);

    await stopAt(20);
    rmSync(episode('Talk').file!);
    expect(diffOf(await sync())).toEqual([]);
  });
});
