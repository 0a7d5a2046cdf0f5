import { mkdirSync, readdirSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { deviceRulesSchema } from '#shared/devices/rules.ts';
import { mp3 } from '#testing/audio.ts';
import { commandLine } from '#testing/cli.ts';
import { feedServer, openTestApp, tempFolder } from '#testing/core.ts';
import { writeFileIn } from '#testing/folders.ts';
import { TECH_SHOW } from '#testing/stocked-library.ts';
import { addDeviceCommands } from '../devices.ts';

const DEFAULTS = deviceRulesSchema.parse({});
const titles = (episodes) => episodes.map(({ title }) => title);

/** Two shows with nothing downloaded, and the folder `player` in the current folder. */
async function setUp() {
  const [app, server, folder, earlier] = [
    openTestApp(),
    await feedServer(),
    tempFolder(),
    process.cwd(),
  ];
  const news = {
    title: 'News=Daily',
    slug: 'news',
    episodes: [{ title: 'Mon' }, { title: 'Tue' }],
  };
  const urls = [server.publish(TECH_SHOW), server.publish(news)];
  const { shows } = await app.call('shows.subscribe', { urls });
  const { items } = await app.call('episodes.list', {});
  process.chdir(folder);
  onTestFinished(() => process.chdir(earlier));
  mkdirSync('player');
  return {
    ...commandLine(app.home, addDeviceCommands),
    call: app.call,
    home: app.home,
    showId: (title: string) => shows.find((show) => show.title === title)!.id,
    id: (title: string) => items.find((episode) => episode.title === title)!.id,
    known: async () => (await app.call('devices.list', {})).filter(({ known }) => known),
  };
}

test('every rule has a flag, which changes nothing else, and can be reset', async () => {
  const { value, call, showId } = await setUp();
  const [tech, news] = [showId('Tech'), showId('News=Daily')];
  await call('shows.configure', { showId: news, tags: ['Morning'] });
  const examples = {
    showIds: ['show', 'tech', [tech]],
    tags: ['tag', 'morning', ['Morning']],
    playlistIds: ['playlist', 'queue', ['queue']],
    perShow: ['per-show', '2', 2],
    pick: ['pick', 'oldest', 'oldest'],
    serialsInOrder: ['serials-in-order', 'off', false],
    byShow: ['per-show-for', 'News=Daily=1', { [news]: { perShow: 1 } }],
    skipTrailers: ['skip-trailers', 'on', true],
    skipBonus: ['skip-bonus', 'on', true],
    playOrder: ['order', 'turns', 'turns'],
    budgetBytes: ['size', '1.5GB', 1.5e9],
    budgetHours: ['hours', '2.5', 2.5],
    keepFreeBytes: ['keep-free', '200 mb', 2e8],
    deletedIsPlayed: ['deleted-is-played', 'on', true],
    heardAfterDays: ['heard-after-days', '7', 7],
    ejectAfterAutoSync: ['eject-after-auto-sync', 'on', true],
    verify: ['verify', 'on', true],
  };
  expect(Object.keys(examples).sort()).toEqual(Object.keys(deviceRulesSchema.shape).sort());
  const set = async (...flags: string[]) =>
    (await value('device', 'set', 'player', ...flags)).rules;
  const expected = { ...DEFAULTS };
  for (const [rule, [flag, text, result]] of Object.entries(examples))
    expect(await set(`--${flag}`, String(text))).toEqual(
      Object.assign(expected, { [rule]: result }),
    );
  expect(await set()).toEqual(expected);
  const resets = Object.values(examples).flatMap(([flag]) => ['--reset', String(flag)]);
  expect(await set(...resets)).toEqual(DEFAULTS);

  await set('--per-show', '1', '--hours', '1', '--size', '1MB', '--keep-free', '1MB');
  const none = ['--per-show', '--hours', '--size', '--keep-free'].flatMap((flag) => [flag, 'none']);
  expect(await set(...none)).toEqual(DEFAULTS);
});

test("a show's own rules are set and cleared one by one", async () => {
  const { value, run, showId } = await setUp();
  const tech = showId('Tech');
  const set = async (...flags: string[]) =>
    (await value('device', 'set', 'player', ...flags)).rules;
  const { byShow } = await set('--per-show-for', 'Tech=none', '--pick-for', 'Tech=oldest');
  expect(byShow).toEqual({ [tech]: { perShow: null, pick: 'oldest' } });
  expect(Object.keys(byShow[tech])).toEqual(
    Object.keys(deviceRulesSchema.shape.byShow.unwrap().valueType.shape),
  );
  expect((await run('device', 'set', 'player')).stdout).toMatch(/^pick-for +Tech=oldest$/m);
  expect((await set('--per-show-for', 'Tech=default')).byShow).toEqual({
    [tech]: { pick: 'oldest' },
  });
  expect(await set('--reset', 'rules', '--hours', '3')).toEqual({ ...DEFAULTS, budgetHours: 3 });
});

test('bad input names its cause, and adds and changes nothing', async () => {
  const { run, known, id, home } = await setUp();
  const set = ['set', 'player', '--name', 'Swim'];
  const cases: [string[], number, RegExp][] = [
    [[...set, '--per-show', '0'], 2, /whole number from 1 up, or "none"/],
    [[...set, '--hours', '-1'], 2, /above 0/],
    [[...set, '--hours', 'Infinity'], 2, /above 0/],
    [[...set, '--size', '4'], 2, /with its unit/],
    [[...set, '--auto-sync', 'yes'], 2, /on, off/],
    [[...set, '--name', ' '], 2, /1 to 100 characters/],
    [[...set, '--reset', 'name'], 2, /one of: rules, profile/],
    [[...set, '--pick-for', 'Tech'], 2, /Write it as/],
    [[...set, '--profile', 'Nope'], 1, /no profile "Nope"/],
    [[...set, '--show', 'Tech', '--show', 'Nope'], 1, /No show .* "Nope"/],
    [[...set, '--pick-for', 'Nope=oldest'], 1, /No show .* "Nope"/],
    [[...set, '--tag', 'Nope'], 1, /the tag "Nope"/],
    [[...set, '--playlist', 'Nope'], 1, /No playlist/],
    [['set', 'plyer'], 1, /No device has the id or name "plyer"/],
    [['set', ''], 1, /name/],
    [['set', home], 1, /cannot be a device/],
    [['send', 'player', id('Go'), 'nope'], 1, /episode/],
    [['send-files', 'player', 'nope.mp3'], 1, /no file or folder/],
    [['pin', 'player'], 2, /episode id or --show/],
    [['pin', 'player', id('Go'), '--latest', '1'], 2, /needs --show/],
    [['heard', 'player'], 2, /--through/],
    [['heard', 'player', '--through', id('Go')], 1, /has not been synced/],
    [['eject', 'player'], 1, /is a folder/],
    [['forget', 'player'], 1, /not a known device/],
  ];
  for (const [words, status, message] of cases) {
    const stderr = expect.stringMatching(message);
    expect(await run('device', ...words), words.join(' ')).toMatchObject({ status, stderr });
  }
  expect([await known(), readdirSync('player')]).toEqual([[], []]);
});

test('a device is found by path, id or name, also while it is away', async () => {
  const { value, run, known } = await setUp();
  const { id } = await value('device', 'set', 'player', '--name', 'Swim', '--auto-sync', 'on');
  symlinkSync(path.resolve('player'), 'link', 'junction');
  const find = (name: string) => value('device', 'set', name);
  for (const name of [id, 'Swim', 'swim', 'link', 'player/'])
    expect(await find(name)).toMatchObject({ id, connected: true, autoSync: true });

  renameSync('player', 'moved');
  for (const name of [id, 'Swim', path.resolve('player')])
    expect(await find(name)).toMatchObject({ id, connected: false });
  for (const words of [['sync'], ['device', 'eject']])
    expect((await run(...words, 'Swim')).stderr).toBe('Error: Swim is not plugged in.');
  mkdirSync('player');
  expect(await find('player')).toMatchObject({ id, connected: false });
  expect(await find('moved')).toMatchObject({ id, connected: true });
  expect(await known()).toHaveLength(1);

  mkdirSync('Swim');
  expect((await run('device', 'set', 'Swim')).stderr).toMatch(`${path.resolve('Swim')}, ${id}`);
  const other = await value('device', 'set', './Swim');
  expect((await run('device', 'forget', 'SWIM ')).stderr).toMatch(/could mean several devices/);
  await value('device', 'forget', other.id);
  expect((await value('device', 'list')).filter((each) => each.known)).toMatchObject([{ id }]);
});

test('what is sent, pinned and ordered while a device is away arrives with the next sync', async () => {
  const { value, run, id, call } = await setUp();
  const device = (command: string, ...words: string[]) =>
    value('device', command, 'Swim', ...words);
  await value('device', 'set', 'player', '--name', 'Swim', '--show', 'Tech', '--per-show', '1');
  await value('sync', 'Swim');
  const { durationSeconds } = await call('episodes.get', { episodeId: id('Rust') });
  expect(await device('contents')).toMatchObject([{ title: 'Rust', durationSeconds }]);

  renameSync('player', 'away');
  expect(await device('heard', '--through', id('Rust'))).toEqual({ marked: 1 });
  await device('send', id('Hello'));
  await device('send', id('Mon'), '--keep');
  await device('send-files', writeFileIn(tempFolder(), 'Talk.mp3', mp3('talk')));
  await device('pin', '--show', 'News=Daily', '--latest', '1');
  const pins = await device('pins');
  expect(titles(pins.shows)).toEqual(['News=Daily']);
  expect(pins.episodes.map(({ title, kept }) => `${title} ${kept}`).sort()).toEqual([
    'Hello false',
    'Mon true',
    'Talk false',
  ]);
  const talk = pins.episodes.find(({ title }) => title === 'Talk').id;
  await device('unpin', talk, '--show', 'News=Daily');
  const next = await device('order', id('Go'), id('Hello'), id('Mon'));
  expect(next).toEqual(await device('next'));
  expect([titles(next.episodes), titles(next.leaving)]).toEqual([['Go', 'Hello', 'Mon'], ['Rust']]);
  expect(await device('download')).toEqual({ downloaded: 3, errors: [] });

  renameSync('away', 'player');
  await value('sync', 'Swim');
  expect(titles(await device('contents'))).toEqual(['Go', 'Hello', 'Mon']);
  expect(await device('heard', '--through', id('Mon'))).toEqual({ marked: 3 });
  await value('sync', 'Swim');
  expect(titles(await device('contents'))).toEqual(['Mon']);
  expect((await run('device', 'history', 'Swim')).stdout).toMatch(
    /2 removed.*\n.*3 added.*\n.*1 added$/,
  );
});

test('a dry run counts the downloads that fit, and an emptied device can count as heard', async () => {
  const { value, run, call } = await setUp();
  const matching = async (filter) => titles((await call('episodes.list', { filter })).items);
  // The feed gives each episode about half an hour.
  await value('device', 'set', 'player', '--show', 'Tech', '--per-show', '3', '--hours', '1.2');
  expect((await run('sync', 'player', '--dry-run')).stdout).toMatch(/^2 to download and add;/m);
  expect(await matching('downloaded')).toEqual([]);
  await value('sync', 'player');
  expect(await matching('downloaded')).toEqual(['Rust', 'Go']);

  await value('device', 'set', 'player', '--deleted-is-played', 'on');
  rmSync('player/Podcasts', { recursive: true });
  await value('sync', 'player', '--lost', 'played');
  expect(await matching('played')).toEqual(['Rust', 'Go']);
});
