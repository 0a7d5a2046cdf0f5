import { Readable } from 'node:stream';
import { expect, onTestFinished, test, vi } from 'vitest';
import { NO_UPKEEP } from '#shared/upkeep-rules.ts';
import { commandLine } from '#testing/cli.ts';
import { stockedLibrary } from '#testing/stocked-library.ts';
import { addShowCommands } from '../shows.ts';

async function setUp() {
  const library = await stockedLibrary();
  const { run, value } = commandLine(library.home, addShowCommands);
  return {
    ...library,
    run: (flags: string) => run('show', 'set', 'Tech', ...flags.split(' ')),
    set: (flags = '') => value('show', 'set', 'Tech', ...flags.split(/\s+/).filter(Boolean)),
  };
}

test('every setting has a flag, and can be reset', async () => {
  const { set } = await setUp();
  const before = await set();
  const flags = `--paused on --refresh-minutes 90 --tag a --tag b --playback-speed 1.5 --pictures on
    --sats-per-minute 10 --auto-download on --title-has x --title-has y --title-lacks z --min-minutes 1.5
    --max-minutes 60 --keep 5 --budget-mb 100 --when-full skip-new --delete-played on
    --delete-after-days 30 --tag-genre G --tag-artist R --tag-album L
    --device-speed 1.25 --skip-start 30 --skip-end 7.5 --skip-chapter Sponsor --skip-chapter Werbung`;
  const upkeep = {
    auto_download: true,
    title_has: ['x', 'y'],
    title_lacks: ['z'],
    min_minutes: 1.5,
    max_minutes: 60,
    keep: 5,
    show_budget_mb: 100,
    when_full: 'skip-new',
    delete_played: true,
    delete_after_days: 30,
    tag_genre: 'G',
    tag_artist: 'R',
    tag_album: 'L',
  };
  expect(Object.keys(upkeep)).toEqual(Object.keys(NO_UPKEEP));
  const changed = await set(flags);
  expect(changed).toMatchObject({
    paused: true,
    refreshMinutes: 90,
    tags: ['a', 'b'],
    playbackSpeed: 1.5,
    allowsPictures: true,
    satsPerMinute: 10,
    deviceSpeed: 1.25,
    skipStartSeconds: 30,
    skipEndSeconds: 7.5,
    skipChapters: ['Sponsor', 'Werbung'],
    upkeep,
  });
  expect(await set()).toEqual(changed);
  const resets = flags.match(/--\S+/g)!.map((flag) => `--reset ${flag.slice(2)}`);
  expect(await set(resets.join(' '))).toEqual({ ...before, nextRefreshAt: expect.any(String) });
});

test('"none" overrides a default, and rules that delete say so', async () => {
  const { set, run, call } = await setUp();
  await call('settings.update', { upkeep: { keep: 9 } });
  expect(await set('--keep none')).toMatchObject({ upkeep: { keep: null } });
  expect((await run('--keep 1')).stderr).toMatch(/clean-up deletes 2 downloads/);
  expect((await run('--reset rules')).stdout).toMatch(/^keep +9 \(default\)$/m);
});

test('one bad flag stops all the others', async () => {
  const { set, run } = await setUp();
  const before = await set();
  for (const [flags, status, message] of [
    ['--min-minutes 9 --max-minutes 5', 1, /less than --min-minutes/],
    ['--header a/b:c', 1, /headers/],
    ['--playback-speed 9', 2, /0.5 to 3/],
    ['--device-speed 0', 2, /0.5 to 4, or "none"/],
    ['--skip-start -1', 2, /0 to 7200/],
    ['--user me', 2, /PODFERRY_FEED_PASSWORD/],
    ['--password-stdin', 2, /needs --user/],
  ] as const) {
    const stderr = expect.stringMatching(message);
    expect(await run(`--paused on ${flags}`)).toMatchObject({ status, stderr });
  }
  expect(await set()).toEqual(before);
});

test('a password comes from the environment or standard input, and reaches the feed', async () => {
  const { set, call, server } = await setUp();
  onTestFinished(() => void vi.unstubAllEnvs());
  async function sentAfter(flags: string) {
    await set(flags);
    await call('shows.refresh', {});
    return server.requestsFor('/show/feed.xml').at(-1)!.headers;
  }
  vi.stubEnv('PODFERRY_FEED_PASSWORD', 'one');
  expect(await sentAfter('--user me --header X-Key:k')).toMatchObject({
    authorization: `Basic ${btoa('me:one')}`,
    'x-key': 'k',
  });
  const piped = Readable.from([Buffer.from(' two \r\n')]) as typeof process.stdin;
  const stdin = vi.spyOn(process, 'stdin', 'get').mockReturnValue(piped);
  onTestFinished(() => stdin.mockRestore());
  expect((await sentAfter('--user me --password-stdin')).authorization).toBe(
    `Basic ${btoa('me: two ')}`,
  );
  expect((await sentAfter('--reset login')).authorization).toBeUndefined();
});
