import { REPEAT_MODES, type RepeatMode } from '#shared/contract/repeats.ts';
import { pick } from '../../../core/platform/pick.ts';
import type { CliCommand } from '../../command.ts';
import { checkedRequest, flagRows, oneOf, readFlags, type Flags } from '../../flags.ts';
import { table } from '../../output.ts';
import type { ShowSection } from './section.ts';

const FLAGS: Flags<{ mode: RepeatMode }> = {
  mode: {
    usage: '--skip-repeats <on|off|ask>',
    help: 'cut what recurs across its episodes; ask cuts only what you choose in the window',
    parse: oneOf(REPEAT_MODES),
  },
};

export const REPEATS: ShowSection = {
  flags: FLAGS,
  plan({ command, show }) {
    const { mode } = readFlags(command, FLAGS, { mode: 'off' });
    return { requests: mode ? [checkedRequest('repeats.setMode', { showId: show.id, mode })] : [] };
  },
  async describe({ client, show }) {
    const { mode } = await client.call('repeats.review', { showId: show.id });
    return {
      json: { skipRepeats: mode === 'on', reviewRepeats: mode === 'ask' },
      rows: flagRows(FLAGS, { mode }),
    };
  },
};

const clock = (seconds: number): string => new Date(seconds * 1000).toISOString().slice(11, 21);

export function addShowRepeatsCommand(parent: CliCommand): void {
  parent
    .command('repeats')
    .description('analyse its downloads, and list the stretches that recur')
    .argument('<show>', 'an id, a feed URL or a title')
    .libraryAction(async ({ call }, name: string) => {
      const { id: showId } = await call('shows.find', { name });
      const { occurrences, warnings } = await call('repeats.analyse', { showId });
      const rows = occurrences.map(({ title, startSeconds, endSeconds }) => [
        `${clock(startSeconds)} to ${clock(endSeconds)}`,
        `${Math.round(endSeconds - startSeconds)} s`,
        title,
      ]);
      return {
        json: occurrences.map((each) => pick(each, ['episodeId', 'startSeconds', 'endSeconds'])),
        lines: rows.length > 0 ? table(rows) : ['No repeats found in the downloads of this show.'],
        warnings,
      };
    });
}
