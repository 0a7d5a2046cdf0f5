import path from 'node:path';
import { InvalidArgumentError, Option } from 'commander';
import type { Client } from '#shared/contract/client.ts';
import { AppError } from '#shared/errors.ts';
import type { EpisodeDetails, PublishedEpisode } from '#shared/publication.ts';
import { withoutUndefined } from '#shared/without-undefined.ts';
import { parseDate } from '../../../core/platform/text/dates.ts';
import { numberFrom, wholeNumber, type CliCommand } from '../../command.ts';
import type { Outcome } from '../../output.ts';
import { named } from './flags.ts';

type EpisodeFlags = Partial<
  Pick<EpisodeDetails, 'title' | 'description' | 'season' | 'number' | 'hidden'>
> &
  Partial<Record<'date' | 'transcript' | 'chapters', string>> & { visible?: boolean };

export function addEpisodeCommands(publish: CliCommand): void {
  withEpisodeFlags(named(publish, 'add', 'add an episode'))
    .argument('<audio>')
    .libraryAction(async (client, show: string, audio: string, flags: EpisodeFlags) => {
      const { episodes, errors } = await client.call('publish.addEpisodes', {
        show,
        paths: [path.resolve(audio)],
        details: detailsOf(flags),
      });
      const [episode] = episodes;
      if (!episode) throw new AppError('invalid-input', errors.join(' '));
      return finishEpisode(client, show, episode.id, flags);
    });

  withEpisodeFlags(named(publish, 'edit', 'change, schedule, hide or unhide an episode'))
    .argument('<episode id>')
    .libraryAction(async (client, show: string, episodeId: string, flags: EpisodeFlags) => {
      const episode = await findEpisode(client, show, episodeId);
      const details = { ...episode.details, ...detailsOf(flags) };
      await client.call('publish.updateEpisode', { show, episodeId, details });
      return finishEpisode(client, show, episodeId, flags);
    });

  named(publish, 'remove', 'delete an episode')
    .argument('<episode id>')
    .libraryAction(async ({ call }, show: string, episodeId: string) => {
      await call('publish.deleteEpisode', { show, episodeId });
      return {
        json: { removed: episodeId },
        lines: ['Deleted. The next upload takes it out of the feed.'],
      };
    });
}

function withEpisodeFlags(command: CliCommand): CliCommand {
  const date = (text: string): string => {
    const time = parseDate(text);
    if (time === null) throw new InvalidArgumentError('Give a date such as 2026-05-01T12:00Z.');
    return time;
  };
  return command
    .option('--title <text>', "by default the file's own")
    .option('--description <text>')
    .option('--date <time>', 'a future date schedules the episode', date)
    .option('--season <n>', '', wholeNumber(0))
    .option('--number <n>', '', numberFrom(0, 1e9))
    .addOption(new Option('--hidden').conflicts('visible'))
    .option('--visible')
    .option('--transcript <file>')
    .option('--chapters <file>', 'as JSON');
}

function detailsOf(flags: EpisodeFlags): Partial<EpisodeDetails> {
  const { title, description, season, number, date: publishedAt } = flags;
  const hidden = flags.visible ? false : flags.hidden;
  return withoutUndefined({ title, description, season, number, publishedAt, hidden });
}

async function findEpisode({ call }: Client, show: string, id: string): Promise<PublishedEpisode> {
  const episode = (await call('publish.episodes', { show })).find((each) => each.id === id);
  if (!episode) throw new AppError('not-found', `"${show}" has no episode with the id "${id}".`);
  return episode;
}

async function finishEpisode(
  client: Client,
  show: string,
  episodeId: string,
  flags: EpisodeFlags,
): Promise<Outcome> {
  for (const kind of ['transcript', 'chapters'] as const) {
    const file = flags[kind];
    if (file !== undefined)
      await client.call('publish.attach', { show, episodeId, kind, path: path.resolve(file) });
  }
  const episode = await findEpisode(client, show, episodeId);
  return { json: episode, lines: [`${episode.id}  ${episode.details.title}`] };
}
