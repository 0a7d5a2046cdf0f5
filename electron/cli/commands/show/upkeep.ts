import type { Client } from '#shared/contract/client.ts';
import { AppError } from '#shared/errors.ts';
import { plural } from '#shared/format.ts';
import { NO_UPKEEP, type UpkeepRules } from '#shared/upkeep-rules.ts';
import { withoutUndefined } from '#shared/without-undefined.ts';
import { numberFrom, wholeNumber } from '../../command.ts';
import {
  checkedRequest,
  flagRows,
  oneOf,
  orNone,
  readFlags,
  repeatable,
  textOfLength,
  toggle,
  type Flag,
  type Flags,
} from '../../flags.ts';
import type { ShowSection } from './section.ts';

const words = (name: string, help: string): Flag<string[]> => ({
  usage: `${name} <words>`,
  help: `${help}; repeatable, and "" is no filter`,
  parse: (text, earlier) => repeatable(textOfLength(0, 200))(text, earlier).filter(Boolean),
});
const minutes = (name: string, help: string): Flag<number | null> => ({
  usage: `${name} <n|none>`,
  help,
  parse: orNone(numberFrom(0, 100_000)),
});
const limit = (name: string, help: string): Flag<number | null> => ({
  usage: `${name} <n|none>`,
  help,
  parse: orNone(wholeNumber(1, 100_000_000)),
});
const tag = (field: string): Flag<string> => ({
  usage: `--tag-${field} <text>`,
  help: `write this ${field} into its downloaded MP3s`,
  parse: textOfLength(0, 200),
});

const UPKEEP_FLAGS: Flags<UpkeepRules> = {
  auto_download: toggle('--auto-download', 'download new episodes automatically'),
  title_has: words('--title-has', 'download only episodes with this in the title'),
  title_lacks: words('--title-lacks', 'download no episode with this in the title'),
  min_minutes: minutes('--min-minutes', 'download no shorter episode'),
  max_minutes: minutes('--max-minutes', 'download no longer episode'),
  keep: limit('--keep', 'keep at most this many downloads'),
  show_budget_mb: limit('--budget-mb', 'keep at most this many MB of downloads'),
  when_full: {
    usage: '--when-full <drop-oldest|skip-new>',
    help: 'what happens at one of those two limits',
    parse: oneOf(['drop-oldest', 'skip-new']),
  },
  delete_played: toggle('--delete-played', 'delete a download when it is played'),
  delete_after_days: limit('--delete-after-days', 'delete a download after this many days'),
  tag_genre: tag('genre'),
  tag_artist: tag('artist'),
  tag_album: tag('album'),
};

async function defaultRules({ call }: Client): Promise<UpkeepRules> {
  return { ...NO_UPKEEP, ...(await call('settings.get', {})).upkeep };
}

/** A rule that is reset follows the defaults in the settings again. */
export const UPKEEP: ShowSection = {
  flags: UPKEEP_FLAGS,
  group: 'rules',
  async plan({ client, command, show: { id: showId, title } }) {
    const given = readFlags(command, UPKEEP_FLAGS, {}, 'rules');
    if (Object.keys(given).length === 0) return { requests: [] };
    const rules = withoutUndefined({
      ...(await client.call('upkeep.rules', { showId })),
      ...given,
    });
    const { min_minutes: min, max_minutes: max } = { ...(await defaultRules(client)), ...rules };
    if (min !== null && max !== null && min > max) {
      const message = `--max-minutes (${max}) would be less than --min-minutes (${min}).`;
      throw new AppError('invalid-input', message);
    }
    const request = checkedRequest('upkeep.setRules', { showId, rules });
    const { actions } = await client.call('upkeep.plan', { draft: { showId, rules } });
    const { length } = actions.filter(
      (each) => each.kind === 'delete' && each.podcastTitle === title,
    );
    const warning = `The next clean-up deletes ${plural(length, 'download')} of this show. "podferry upkeep --dry-run" lists them.`;
    return { requests: [request], warnings: length > 0 ? [warning] : [] };
  },
  async describe({ client, show }) {
    const ownUpkeep = await client.call('upkeep.rules', { showId: show.id });
    const upkeep = { ...(await defaultRules(client)), ...ownUpkeep };
    const own = flagRows(UPKEEP_FLAGS, ownUpkeep).map(([name]) => name);
    return {
      json: { upkeep, ownUpkeep },
      rows: flagRows(UPKEEP_FLAGS, upkeep).map(([name = '', value = '']) => [
        name,
        own.includes(name) ? value : `${value} (default)`,
      ]),
    };
  },
};
