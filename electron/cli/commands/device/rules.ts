import type { Client } from '#shared/contract/client.ts';
import { deviceRulesSchema, type DeviceRules } from '#shared/devices/rules.ts';
import { AppError } from '#shared/errors.ts';
import { collisionKey } from '#shared/naming/safe-name.ts';
import { withoutUndefined } from '#shared/without-undefined.ts';
import type { CliCommand } from '../../command.ts';
import { flagRows, isReset, readFlags } from '../../flags.ts';
import { findPlaylist } from '../playlists.ts';
import { showIdsOf } from './find.ts';
import { RULE_FLAGS, SHOW_RULE_FLAGS, type ShowRuleChanges, type ShowRules } from './rule-flags.ts';

const SHOW_RULES = Object.keys(SHOW_RULE_FLAGS) as (keyof ShowRules)[];

/** Looks up all that the flags name. The result applies them to a device's rules, and is null if no rule was named. */
export async function readRuleChanges(
  client: Client,
  command: CliCommand,
): Promise<((rules: DeviceRules) => DeviceRules) | null> {
  const given = readFlags(command, RULE_FLAGS, deviceRulesSchema.parse({}), 'rules');
  given.showIds &&= await showIdsOf(client, given.showIds);
  given.tags &&= await existingTags(client, given.tags);
  given.playlistIds &&= await playlistIdsOf(client, given.playlistIds);
  const changes = withoutUndefined(given);

  const forShows = readFlags(command, SHOW_RULE_FLAGS, {});
  const cleared = SHOW_RULES.filter(
    (rule) => isReset(command, 'rules') || isReset(command, SHOW_RULE_FLAGS[rule]),
  );
  const edits: [id: string, change: ShowRules][] = [];
  for (const rule of SHOW_RULES) {
    for (const { show: name, value } of forShows[rule] ?? [])
      edits.push([(await client.call('shows.find', { name })).id, { [rule]: value }]);
  }
  if (Object.keys(changes).length + cleared.length + edits.length === 0) return null;

  return (rules) => {
    const blank = Object.fromEntries(cleared.map((rule) => [rule, undefined]));
    const byShow = new Map<string, ShowRules>(
      Object.entries(rules.byShow).map(([id, own]) => [id, { ...own, ...blank }]),
    );
    for (const [id, change] of edits) byShow.set(id, { ...byShow.get(id), ...change });
    const differing = Array.from(
      byShow,
      ([id, own]) => [id, withoutUndefined(own)] as const,
    ).filter(([, own]) => Object.keys(own).length > 0);
    return { ...rules, ...changes, byShow: Object.fromEntries(differing) };
  };
}

/** A mistyped tag would match no show, and the next sync would empty the device. */
async function existingTags({ call }: Client, names: readonly string[]): Promise<string[]> {
  const tags = (await call('shows.list', {})).flatMap((show) => show.tags);
  const found = names.map((name) => {
    const tag =
      tags.find((each) => each === name) ??
      tags.find((each) => collisionKey(each) === collisionKey(name.trim()));
    if (tag === undefined) throw new AppError('not-found', `No show has the tag "${name}".`);
    return tag;
  });
  return [...new Set(found)];
}

async function playlistIdsOf(client: Client, names: readonly string[]): Promise<string[]> {
  const playlists = await Promise.all(names.map((name) => findPlaylist(client, name)));
  return [...new Set(playlists.map(({ id }) => id))];
}

/** Every rule under its flag's name, with titles in place of ids. */
export async function ruleRows({ call }: Client, rules: DeviceRules): Promise<string[][]> {
  const names = new Map([
    ...(await call('shows.list', {})).map(({ id, title }) => [id, title] as const),
    ...(await call('playlists.list', {})).map(({ id, name }) => [id, name] as const),
  ]);
  const nameOf = (id: string): string => names.get(id) ?? '(removed)';
  const namesSources = rules.showIds.length + rules.tags.length + rules.playlistIds.length > 0;
  const forShows = SHOW_RULES.map((rule) => [
    rule,
    Object.entries(rules.byShow).flatMap(([id, { [rule]: value }]) =>
      value === undefined ? [] : { show: nameOf(id), value },
    ),
  ]);
  return [
    ...flagRows(RULE_FLAGS, {
      ...rules,
      showIds: namesSources ? rules.showIds.map(nameOf) : ['(every show)'],
      playlistIds: rules.playlistIds.map(nameOf),
    }),
    ...flagRows(SHOW_RULE_FLAGS, Object.fromEntries(forShows) as ShowRuleChanges),
  ];
}
