import { Option } from 'commander';
import type { Episode } from '#shared/contract/library.ts';
import { formatDuration, plural } from '#shared/format.ts';
import { showIdOf, wholeNumber, withLibrary, type CliCommand } from '../command.ts';
import { table, type Outcome } from '../output.ts';
import { FOLDER_ADVICE } from './folder.ts';

/** How long a listing waits for the downloads of an earlier version to be measured. */
const MEASURING = { maxSeconds: 2 };

export function addEpisodeCommands(program: CliCommand): void {
  program
    .command('episodes')
    .description('list episodes, newest first')
    .argument('[show]', 'an id, a feed URL or a title')
    .libraryAction(async (client, name: string | undefined) => {
      const showId = await showIdOf(client, name);
      await client.call('downloads.measure', { showId, ...MEASURING });
      return listing((await client.call('episodes.list', { showId })).items);
    });

  program
    .command('search')
    .description('search titles and notes in the library')
    .argument('<words...>')
    .libraryAction(async ({ call }, words: string[]) => {
      await call('downloads.measure', MEASURING);
      return listing((await call('episodes.list', { search: words.join(' ') })).items);
    });

  program
    .command('download')
    .description('download episodes; with no flag, the new ones by the rules of each show')
    .argument('[show]')
    .addOption(
      new Option('--latest <n>', 'the newest N of each show')
        .argParser(wholeNumber(1))
        .conflicts('all'),
    )
    .option('--all', 'every episode')
    .libraryAction(
      async (client, name: string | undefined, options: { latest?: number; all?: boolean }) => {
        const showId = await showIdOf(client, name);
        const choice = options.latest ?? (options.all ? 'all' : 'new');
        const result = await client.call('downloads.fetch', { showId, choice });
        // Before the clean-up, so that what it deletes still counts.
        const warnings = await client.call('repeats.catchUp', { showId });
        const tidied = choice === 'new' ? await client.call('upkeep.tidy', { showId }) : null;
        result.errors.push(...(tidied?.errors ?? []));
        const { problem } = await client.call('downloads.folder', {});
        if (problem !== null)
          warnings.push(result.errors.length > 0 ? FOLDER_ADVICE : `${problem} ${FOLDER_ADVICE}`);
        return {
          json: result,
          warnings,
          lines: [
            `Downloaded ${plural(result.downloaded, 'episode')}.`,
            ...(tidied?.actions ?? []).map(({ title, reason }) => `Deleted ${title} (${reason}).`),
          ],
          errors: result.errors.map(({ title, message }) => `${title}: ${message}`),
        };
      },
    );

  program
    .command('mark')
    .description('mark episodes as played or unplayed')
    .argument('<episode id...>')
    .addOption(new Option('--played').conflicts('unplayed'))
    .option('--unplayed')
    .action(
      (episodeIds: string[], options: { played?: true; unplayed?: true }, command: CliCommand) => {
        if (!options.played && !options.unplayed)
          command.error('error: give --played or --unplayed');
        const played = options.played === true;
        return withLibrary(command, async ({ call }) => {
          const { marked } = await call('episodes.mark', { episodeIds, played });
          const state = played ? 'played' : 'unplayed';
          return {
            json: { marked, played },
            lines: [`Marked ${plural(marked, 'episode')} as ${state}.`],
          };
        });
      },
    );
}

function listing(episodes: readonly Episode[]): Outcome {
  const rows = episodes.map((episode) => [
    episode.id,
    episode.publishedAt?.slice(0, 10) ?? '',
    episode.durationSeconds === null ? '' : formatDuration(episode.durationSeconds),
    [episode.played && 'played', episode.file !== null && 'downloaded'].filter(Boolean).join(', '),
    `${episode.podcastTitle}: ${episode.title}`,
  ]);
  return {
    json: episodes.map((episode) => ({
      id: episode.id,
      podcastId: episode.podcastId,
      guid: episode.guid,
      title: episode.title,
      publishedAt: episode.publishedAt,
      enclosureUrl: episode.enclosureUrl,
      durationSeconds: episode.durationSeconds,
      played: episode.played,
      file: episode.file,
      favourite: episode.favourite,
      positionSeconds: episode.positionSeconds,
    })),
    lines: episodes.length > 0 ? table(rows) : ['No episodes.'],
  };
}
