import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { commandLine } from '#testing/cli.ts';
import { openTestApp, tempFolder } from '#testing/core.ts';
import { writeFileIn } from '#testing/folders.ts';
import { soundsAt } from '#testing/programme.ts';
import { repeatingEpisode } from '#testing/repeating-show.ts';
import { openTestSession } from '#testing/session.ts';
import { stockedLibrary } from '#testing/stocked-library.ts';
import { writeWav } from '#testing/wav.ts';
import { addEpisodeCommands } from '../../../cli/commands/episodes.ts';
import { addShowCommands } from '../../../cli/commands/shows.ts';
import { analysisVersion, saveFindings, showMemory } from '../../store/repeat-analysis.ts';
import { skippedRepeats } from '../../store/repeats.ts';
import { fingerprintSamples, SAMPLE_RATE, WINDOW } from './matching/fingerprint.ts';
import { readFingerprint } from './read-fingerprint.ts';

async function setUp(count: number, app = openTestApp()) {
  const folder = tempFolder();
  const episodes = Array.from({ length: count }, (_, at) => repeatingEpisode(folder, at + 1));
  const library = await stockedLibrary({ show: { title: 'Tech', episodes }, app });
  const { call, server, services } = library;
  const { id: showId } = await call('shows.find', { name: 'Tech' });
  const idOf = async (number: number) =>
    (await call('episodes.list', {})).items.find(({ title }) => title === `Episode ${number}`)!.id;
  const exactCuts = async (number: number) => skippedRepeats(services.db, await idOf(number));
  async function announceNext() {
    episodes.push(repeatingEpisode(folder, episodes.length + 1));
    server.publish({ title: 'Tech', episodes });
    await call('shows.refresh', {});
  }
  return {
    ...library,
    announceNext,
    showId,
    exactCuts,
    cuts: async (number: number) =>
      (await exactCuts(number)).map((cut) => [cut.startSeconds, cut.endSeconds].map(Math.round)),
    analyse: () => call('repeats.analyse', { showId }),
    review: () => call('repeats.review', { showId }),
    async publishNext() {
      await announceNext();
      await call('downloads.fetch', { choice: 'new' });
    },
  };
}

test('`show repeats` lists them and switches nothing on, and `--skip-repeats` does', async () => {
  const { home, episode, cuts, announceNext } = await setUp(2);
  const { value } = commandLine(home, (program) => {
    addShowCommands(program);
    addEpisodeCommands(program);
  });
  const at = (title: string, start: number, end: number) => ({
    episodeId: episode(title).id,
    startSeconds: expect.closeTo(start, 0),
    endSeconds: expect.closeTo(end, 0),
  });
  expect(await value('show', 'repeats', 'Tech')).toEqual([
    at('Episode 1', 0, 10),
    at('Episode 1', 21, 33),
    at('Episode 2', 0, 10),
    at('Episode 2', 22, 34),
  ]);
  expect(await cuts(1)).toEqual([]);
  const set = (mode: string) => value('show', 'set', 'Tech', '--skip-repeats', mode);
  expect(await set('on')).toMatchObject({ skipRepeats: true });
  expect((await cuts(1)).flat()).toEqual([0, 10, 21, 33]);
  await announceNext();
  await value('download');
  expect((await cuts(3)).flat()).toEqual([0, 10, 23, 35]);
  expect(await set('off')).toMatchObject({ skipRepeats: false });
  expect(await cuts(1)).toEqual([]);
});

test('a deleted download counts, a choice holds, cuts stay put, and a backup has it all', async () => {
  const library = await setUp(1);
  const { call, showId, episode, cuts, exactCuts, review, plan, publishNext } = library;
  await plan();
  expect(await review()).toMatchObject({ analysedEpisodes: 0, waitingEpisodes: 1 });
  await call('repeats.setMode', { showId, mode: 'ask' });
  await plan();
  await call('downloads.deleteFiles', { episodeIds: [episode('Episode 1').id] });
  await publishNext();
  await plan();
  const [intro, advert] = (await review()).repeats;
  expect(advert).toMatchObject({ times: 2, example: { title: 'Episode 2', isDownloaded: true } });
  expect(await cuts(2)).toEqual([]);

  await call('repeats.choose', { showId, repeatIds: [advert.id], choice: 'skip' });
  const before = await exactCuts(2);
  await publishNext();
  await plan();
  expect(await cuts(3)).toEqual([[23, 35]]);
  expect(await exactCuts(2)).toEqual(before);
  await call('repeats.choose', { showId, repeatIds: [intro.id], choice: 'keep' });
  await call('repeats.setMode', { showId, mode: 'on' });
  expect(await cuts(3)).toEqual([[23, 35]]);

  const source = await openTestSession(library.home);
  const { address } = (await source.call('backup.create', {}))!;
  const bytes = await (await source.serve(address!, new Headers())).arrayBuffer();
  const other = await openTestSession(tempFolder());
  await other.call('backup.restore', { path: writeFileIn(tempFolder(), 'b', Buffer.from(bytes)) });
  expect(await other.call('repeats.review', { showId })).toMatchObject({
    mode: 'on',
    repeats: [{ choice: 'keep' }, { choice: 'skip' }],
  });
});

test('a replaced file loses its cuts until it is analysed, and bad files stop no others', async () => {
  const { call, showId, episode, services, cuts, analyse, sync } = await setUp(4);
  const [first, , third, fourth] = [1, 2, 3, 4].map((number) => episode(`Episode ${number}`));
  writeFileSync(third.file!, 'This is no audio. '.repeat(100));
  renameSync(fourth.file!, `${fourth.file}.away`);
  expect((await analyse()).warnings).toEqual([expect.stringContaining('cannot read "Episode 3"')]);
  expect((await analyse()).warnings).toEqual([expect.stringContaining('1 download could not')]);
  renameSync(`${fourth.file}.away`, fourth.file!);
  writeFileSync(first.file!, repeatingEpisode(tempFolder(), 1, 40).audio);
  await sync();

  await call('repeats.setMode', { showId, mode: 'on' });
  expect(await cuts(1)).toEqual([]);
  expect(skippedRepeats(services.db, episode('Episode 2').id, 'another hash')).toEqual([]);
  expect((await analyse()).warnings).toEqual([]);
  expect((await cuts(1)).flat()).toEqual([0, 10, 40, 52]);
  expect(await cuts(4)).toHaveLength(2);
});

test('a resident app analyses downloads by itself, and a stopped analysis waits to be asked', async () => {
  const library = await setUp(2, openTestApp({ resident: true }));
  const { call, showId, services, review, plan, analyse, publishNext } = library;
  const stopCancelling = services.events.subscribe(({ name }) => {
    const job = services.jobs.list().find(({ kind }) => kind === 'repeats');
    if (name === 'jobs.changed' && job) services.jobs.cancel(job.id);
  });
  await call('repeats.setMode', { showId, mode: 'on' });
  await plan();
  stopCancelling();
  await plan();
  expect((await review()).waitingEpisodes).toBe(2);
  await analyse();
  await publishNext();
  await vi.waitFor(async () => expect((await review()).repeats[0].times).toBe(3), 20_000);
});

test('only the latest fingerprints are kept, and findings on an outdated memory are refused', async () => {
  const episodes = Array.from({ length: 6 }, (_, at) => ({ title: String(at) }));
  const { services, episode, call } = await stockedLibrary({ show: { title: 'Tech', episodes } });
  const { db } = services;
  const { id: showId } = await call('shows.find', { name: 'Tech' });
  const ids = episodes.map(({ title }) => episode(title).id);
  const save = (episodeId: string, version = analysisVersion(db, showId)) =>
    saveFindings(
      db,
      { showId, episodeId, hash: '', seconds: 3 * 3600, fingerprint: new Uint8Array(16) },
      { original: episodeId, repeats: [], occurrences: [] },
      version,
    );
  for (const id of ids) save(id);
  expect(save(ids[0], 1)).toBe(false);
  expect(showMemory(db, showId, '').episodes.map((each) => each.episodeId)).toEqual(ids.slice(2));
});

test('a file that is read in batches has the fingerprint of the whole', async () => {
  const sound = soundsAt(SAMPLE_RATE).noise(1, 125);
  const wave = (time: number) => sound[Math.round(time * SAMPLE_RATE)];
  const file = writeWav(tempFolder(), 'long.wav', { seconds: 125, rate: SAMPLE_RATE, wave });
  const samples = new Int16Array(sound.length + WINDOW);
  samples.set(new Int16Array(new Uint8Array(readFileSync(file).subarray(44)).buffer), WINDOW / 2);
  const { fingerprint, seconds } = await readFingerprint(openTestApp().services, file);
  expect(seconds).toBe(125);
  expect(Buffer.compare(fingerprint, fingerprintSamples({ samples }))).toBe(0);
});
