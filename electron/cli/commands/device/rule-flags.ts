import { InvalidArgumentError } from 'commander';
import { PLAY_ORDERS, type DeviceRules } from '#shared/devices/rules.ts';
import { formatBytes } from '#shared/format.ts';
import { wholeNumber } from '../../command.ts';
import { oneOf, orNone, orWord, repeatable, toggle, type Flag, type Flags } from '../../flags.ts';

export type ShowRules = DeviceRules['byShow'][string];

/** For each rule that a show can have, the shows as they were named. Undefined follows the device. */
export type ShowRuleChanges = {
  [Name in keyof Required<ShowRules>]: { show: string; value: ShowRules[Name] }[];
};

const UNITS: Record<string, number> = { '': 1, k: 1e3, m: 1e6, g: 1e9, t: 1e12 };
const episodeCount = orNone(wholeNumber(1));
const pick = oneOf(['newest', 'oldest']);

/** The unit is required, since a bare 4 meant as gigabytes would empty the device. */
function size(min: number): (text: string) => number {
  return (text) => {
    const [, amount, unit = ''] = /^(\d*\.?\d+) ?([kmgt]?)b$/.exec(text.toLowerCase()) ?? [];
    const bytes = text === '0' ? 0 : Math.round(Number(amount) * (UNITS[unit] ?? 1));
    if (Number.isSafeInteger(bytes) && bytes >= min) return bytes;
    throw new InvalidArgumentError('Give a size with its unit, such as 500MB or 1.5GB.');
  };
}

function hours(text: string): number {
  if (Number.isFinite(Number(text)) && Number(text) > 0) return Number(text);
  throw new InvalidArgumentError('Give a number above 0.');
}

const formatSize = (bytes: number | null): string => (bytes ? formatBytes(bytes) : 'none');

/** Shows, tags and playlists come out as they were typed. */
export const RULE_FLAGS: Flags<Omit<DeviceRules, 'byShow'>> = {
  showIds: {
    usage: '--show <show>',
    help: 'take episodes from this show; repeatable, and replaces the list',
    parse: repeatable(String),
  },
  tags: {
    usage: '--tag <tag>',
    help: 'and from the shows with this tag; likewise',
    parse: repeatable(String),
  },
  playlistIds: {
    usage: '--playlist <playlist>',
    help: 'and from this playlist; likewise. With none of the three, every show counts',
    parse: repeatable(String),
  },
  perShow: {
    usage: '--per-show <n|none>',
    help: 'this many unplayed episodes of each show, downloaded if need be',
    parse: episodeCount,
  },
  pick: { usage: '--pick <newest|oldest>', help: 'which unplayed episodes', parse: pick },
  serialsInOrder: toggle('--serials-in-order', 'a serial show gives its oldest unplayed episodes'),
  skipTrailers: toggle('--skip-trailers', 'leave out trailers'),
  skipBonus: toggle('--skip-bonus', 'leave out bonus episodes'),
  playOrder: {
    usage: '--order <order>',
    help: `the play order: ${PLAY_ORDERS.join(', ')}, or profile to leave it to the profile`,
    parse: orWord('profile', null, oneOf(PLAY_ORDERS)),
    format: (order) => order ?? 'profile',
  },
  budgetHours: {
    usage: '--hours <h|none>',
    help: 'at most this many hours',
    parse: orNone(hours),
  },
  budgetBytes: {
    usage: '--size <size|none>',
    help: 'at most this much, such as 4GB',
    parse: orNone(size(1)),
    format: formatSize,
  },
  keepFreeBytes: {
    usage: '--keep-free <size|none>',
    help: 'leave this much space free',
    parse: orWord('none', 0, size(0)),
    format: formatSize,
  },
  deletedIsPlayed: toggle('--deleted-is-played', 'a file deleted on the player counts as played'),
  heardAfterDays: {
    usage: '--heard-after-days <n|none>',
    help: 'an episode counts as played after this many days on the device',
    parse: orNone(wholeNumber(1, 3650)),
  },
  ejectAfterAutoSync: toggle('--eject-after-auto-sync', 'eject after a successful auto-sync'),
  verify: toggle('--verify', 'read each copy back and compare it'),
};

function forOneShow<Value>(
  name: string,
  placeholder: string,
  parse: (text: string) => Value,
): Flag<{ show: string; value: Value | undefined }[]> {
  return {
    usage: `${name}-for <show=${placeholder}>`,
    help: `${name} for one show; show=default follows the device again; repeatable`,
    parse: repeatable((text) => {
      // A title or a URL may hold an equals sign too.
      const at = text.lastIndexOf('=');
      if (at < 1) throw new InvalidArgumentError(`Write it as "show=${placeholder}".`);
      const value = orWord('default', undefined, parse)(text.slice(at + 1).trim());
      return { show: text.slice(0, at), value };
    }),
    format: (shows) =>
      shows.map(({ show, value }) => `${show}=${String(value ?? 'none')}`).join(', ') || 'none',
  };
}

export const SHOW_RULE_FLAGS: Flags<ShowRuleChanges> = {
  perShow: forOneShow('--per-show', 'n', episodeCount),
  pick: forOneShow('--pick', 'newest|oldest', pick),
};
