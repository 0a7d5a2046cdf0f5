import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseProfile } from '#shared/devices/profile.ts';
import { isChange } from '#shared/devices/sync-summary.ts';
import { createNamer } from '#shared/naming/device-path.ts';
import { nameFault, seeded } from '#testing/properties.ts';
import { ancestorsOf } from '../storage/paths.ts';
import { planSync } from './planner.ts';

const TEMPLATES = [
  '{podcast}/{title}',
  '{title}/{podcast}',
  '{title}',
  '{track}',
  'x/{index}',
  'X/{index}',
  '{podcast}/{podcast}/{track} {title}',
];
// Few names, so that they collide: by case, by folding, by truncation, and as file against folder.
const name = fc.constantFrom(
  'News',
  'NEWS',
  'news',
  'Néws',
  'News.mp3',
  'A long title, part 1',
  'A long title, part 2',
  '日本',
);

const round = fc.record({
  rules: fc.record({
    filename_template: fc.constantFrom(...TEMPLATES),
    max_filename_length: fc.constantFrom(11, 16, 128),
    ascii_only: fc.boolean(),
    preserve_structure: fc.boolean(),
  }),
  episodes: fc.array(
    fc.record({
      podcast: name,
      title: name,
      number: fc.option(fc.nat(3)),
      state: fc.constantFrom('wanted', 'wanted', 'wanted', 'changed', 'missing', 'played'),
      unticked: fc.integer({ min: 0, max: 7 }).map((die) => die === 0),
    }),
    { maxLength: 8 },
  ),
  removeForeign: fc.boolean(),
});
const foreignPaths = fc.subarray([
  'Podcasts/NEWS/news.mp3',
  'Podcasts/news.mp3',
  'Podcasts/Néws',
  'News.mp3',
  'Podcasts/x/1.mp3',
]);

const fileAt = (path) => ({ path, kind: 'file', size: 1, modifiedMs: 0 });
const idOf = (index) => `episode-00000${index}`;

/** `device` maps a path to our entry for it, or to null for a foreign file. */
function inputFor({ rules, episodes, removeForeign }, device) {
  const namer = createNamer(parseProfile({ name: 'Test', ...rules }));
  const all = episodes.map((episode, index) => ({ ...episode, id: idOf(index), index }));
  const files = [...device];
  return {
    wanted: all
      .filter(({ state }) => state !== 'played')
      .map((episode) => ({
        labels: { episodeId: episode.id },
        candidates: namer({ ...episode, extension: 'mp3' }),
        source: episode.state === 'missing' ? null : { hash: episode.id + episode.state, size: 1 },
        reason: 'wanted',
      })),
    unwanted: new Map(),
    unreachable: [],
    held: files.flatMap(([path, entry]) =>
      entry ? [{ entry, file: fileAt(path), likeness: 'same' }] : [],
    ),
    foreign: files.flatMap(([path, entry]) =>
      entry
        ? []
        : [
            {
              file: fileAt(path),
              reason: '',
              treatment: path.includes('/') ? 'removable' : 'hidden',
            },
          ],
    ),
    folders: [...new Set([...device.keys()].flatMap(ancestorsOf))],
    removeForeign,
    unticked: new Set(all.filter(({ unticked }) => unticked).map(({ id }) => id)),
  };
}

function applied(device, { steps }) {
  const next = new Map(device);
  const changes = steps.filter(({ action }) => isChange(action));
  for (const { action } of changes.filter(({ action }) => action.kind !== 'add')) {
    expect(next.delete(action.from ?? action.path)).toBe(true);
  }
  for (const { action, wanted, held } of changes.filter(({ action }) => action.kind !== 'remove')) {
    expect(next.has(action.path)).toBe(false);
    next.set(
      action.path,
      action.kind === 'rename'
        ? held.entry
        : { episodeId: wanted.labels.episodeId, hash: wanted.source.hash },
    );
  }
  return next;
}

/** Runs `check` after each of several syncs to one device. */
function forAllSyncs(check) {
  fc.assert(
    fc.property(
      foreignPaths,
      fc.array(round, { minLength: 1, maxLength: 4 }),
      (foreign, rounds) => {
        let device = new Map(foreign.map((path) => [path, null]));
        for (const each of rounds) {
          const plan = planSync(inputFor(each, device));
          const after = applied(device, plan);
          check({ round: each, plan, before: device, after });
          device = after;
        }
      },
    ),
    seeded(1500),
  );
}

test('apply, plan again: nothing to do', () => {
  forAllSyncs(({ round, after }) => {
    const actions = planSync(inputFor(round, after)).steps.map(({ action }) => action);
    expect(actions.filter(isChange)).toEqual([]);
  });
});

test('names are valid, and unique whatever the case, folders included', () => {
  forAllSyncs(({ round, plan, after }) => {
    const everything = [...after.keys(), ...new Set([...after.keys()].flatMap(ancestorsOf))];
    expect(new Set(everything.map((path) => path.toLowerCase())).size).toBe(everything.length);
    for (const { action } of plan.steps.filter(({ action }) =>
      ['add', 'rename'].includes(action.kind),
    )) {
      const faults = action.path
        .split('/')
        .map((each) => nameFault(each, round.rules.max_filename_length));
      expect(faults.filter(Boolean)).toEqual([]);
    }
  });
});

test('no wanted episode is lost or copied twice, and foreign files go only on request', () => {
  forAllSyncs(({ round, plan, before, after }) => {
    const episodesOn = (device) => [...device.values()].flatMap((entry) => entry?.episodeId ?? []);
    const wanted = inputFor(round, before).wanted.map(({ labels }) => labels.episodeId);
    expect(episodesOn(after)).toEqual(
      expect.arrayContaining(episodesOn(before).filter((id) => wanted.includes(id))),
    );
    const added = plan.steps.filter(({ action }) => action.kind === 'add');
    expect(added.filter(({ action }) => episodesOn(before).includes(action.episodeId))).toEqual([]);
    for (const [path, entry] of before) {
      if (!entry && (!round.removeForeign || !path.includes('/')))
        expect(after.get(path)).toBeNull();
    }
  });
});

test('the later of two episodes gets the suffix, unless it is on the device already', () => {
  const rules = {
    filename_template: '{title}',
    max_filename_length: 128,
    preserve_structure: true,
  };
  const twins = { rules, episodes: [{ title: 'News' }, { title: 'NEWS' }] };
  const pathsOn = (device) =>
    Object.fromEntries(
      planSync(inputFor(twins, device)).steps.map(({ action }) => [action.episodeId, action.path]),
    );

  expect(pathsOn(new Map())).toEqual({
    [idOf(0)]: 'Podcasts/News.mp3',
    [idOf(1)]: 'Podcasts/NEWS-000001.mp3',
  });
  expect(pathsOn(new Map([['Podcasts/NEWS.mp3', { episodeId: idOf(1) }]]))).toEqual({
    [idOf(0)]: 'Podcasts/News-000000.mp3',
    [idOf(1)]: 'Podcasts/NEWS.mp3',
  });
});
