import path from 'node:path';
import { InvalidArgumentError, Option, type Command } from 'commander';
import type { Client } from '#shared/contract/client.ts';
import { describeError } from '#shared/contract/publish.ts';
import { AppError } from '#shared/errors.ts';
import { plural } from '#shared/format.ts';
import type { EpisodeDetails, Publication, PublishedEpisode } from '#shared/publication.ts';
import { parseDate } from '../../core/text/dates.ts';
import { numberFrom, wholeNumber, withLibrary } from '../command.ts';
import { table, type Outcome } from '../output.ts';
import { feedSourceOf } from './feed.ts';

type ShowFlags = Partial<
  Record<
    | 'title'
    | 'description'
    | 'author'
    | 'language'
    | 'hub'
    | 'baseUrl'
    | 'art'
    | 'identityFile'
    | 'from',
    string
  >
> & { newest?: number; tagFiles?: boolean; cleanUpAfter?: number };
type EpisodeFlags = Partial<
  Pick<EpisodeDetails, 'title' | 'description' | 'season' | 'number' | 'hidden'>
> &
  Partial<Record<'date' | 'transcript' | 'chapters', string>> & { visible?: boolean };

export function addPublishCommands(program: Command): void {
  const publish = program.command('publish').description('publish a podcast of your own');
  const named = (name: string, description: string): Command =>
    publish.command(name).description(description).argument('<name>');

  withShowFlags(named('create', 'start a show'))
    .option('--from <file or url>', 'start from an existing feed, and keep its guids')
    .action((name: string, flags: ShowFlags, command: Command) => {
      const { title, baseUrl, from } = flags;
      if (baseUrl === undefined || (title ?? from) === undefined)
        command.error('error: give --base-url, and --title or --from');
      return withLibrary(command, async (client) => {
        const settings = { baseUrl };
        const show = await (from === undefined
          ? client.call('publish.create', { name, details: { title: title ?? '' }, settings })
          : client.call('publish.createFromFeed', { name, source: feedSourceOf(from), settings }));
        return changeShow(client, show, flags);
      });
    });

  withShowFlags(named('set', "change a show's details")).action(
    (name: string, flags: ShowFlags, command: Command) =>
      withLibrary(command, async (client) =>
        changeShow(client, await findShow(client, name), flags),
      ),
  );

  withEpisodeFlags(named('add', 'add an episode').argument('<audio>')).action(
    (show: string, audio: string, flags: EpisodeFlags, command: Command) =>
      withLibrary(command, async (client) => {
        const {
          episodes: [episode],
          errors,
        } = await client.call('publish.addEpisodes', {
          show,
          paths: [path.resolve(audio)],
          details: detailsOf(flags),
        });
        if (!episode) throw new AppError('invalid-input', errors.join(' '));
        return finishEpisode(client, show, episode.id, flags);
      }),
  );

  withEpisodeFlags(
    named('edit', 'change, schedule, hide or unhide an episode').argument('<episode id>'),
  ).action((show: string, episodeId: string, flags: EpisodeFlags, command: Command) =>
    withLibrary(command, async (client) => {
      const { details } = await findEpisode(client, show, episodeId);
      await client.call('publish.updateEpisode', {
        show,
        episodeId,
        details: { ...details, ...detailsOf(flags) },
      });
      return finishEpisode(client, show, episodeId, flags);
    }),
  );

  named('remove', 'delete an episode')
    .argument('<episode id>')
    .action((show: string, episodeId: string, _flags, command: Command) =>
      withLibrary(command, async ({ call }) => {
        await call('publish.deleteEpisode', { show, episodeId });
        return {
          json: { removed: episodeId },
          lines: ['Deleted. The next upload takes it out of the feed.'],
        };
      }),
    );

  publish
    .command('list')
    .description('list your shows, or the episodes of one')
    .argument('[name]')
    .action((show: string | undefined, _flags, command: Command) =>
      withLibrary(command, async ({ call }) => {
        if (show === undefined) {
          const shows = await call('publish.list', {});
          return {
            json: shows,
            lines: table(
              shows.map(({ name, details, settings }) => [
                name,
                details.title,
                settings.baseUrl,
                settings.target,
              ]),
            ),
          };
        }
        const episodes = await call('publish.episodes', { show });
        return {
          json: episodes,
          lines: table(
            episodes.map(({ id, details }) => [
              id,
              details.publishedAt ?? '',
              details.hidden ? 'hidden' : '',
              details.title,
            ]),
          ),
        };
      }),
    );

  named('upload', 'upload the audio, then feed.xml')
    .option('--to <folder or url>', 'a folder, or an ftp, ftps or sftp address; it is remembered')
    .option('--host-key <fingerprint>', "accept this key of an SFTP server's")
    .action((show: string, { to, hostKey }: { to?: string; hostKey?: string }, command: Command) =>
      withLibrary(command, async ({ call }) => {
        const report = await call('publish.upload', {
          show,
          hostKey,
          to: to === undefined || /^[a-z]{2,}:\/\//i.test(to) ? to : path.resolve(to),
        });
        return {
          json: report,
          lines: [
            ...report.uploaded.map((name) => `+ ${name}`),
            ...report.removed.map((name) => `- ${name}`),
            `${plural(report.uploaded.length, 'file')} uploaded, ${report.skipped.length} unchanged.`,
          ],
          warnings: report.warnings,
          errors: report.errors.map(
            (error) => describeError(error) + (error.unknownKey ? ' Give it with --host-key.' : ''),
          ),
        };
      }),
    );

  publish
    .command('claim')
    .description("prove to a feed's host that the show is yours")
    .argument('<file or url>')
    .action((source: string, _flags, command: Command) =>
      withLibrary(command, async ({ call, on }) => {
        on('publish.claimOpened', ({ url }) => console.error(`Open this in your browser: ${url}`));
        const claimed = await call('publish.claim', { source: feedSourceOf(source) });
        return {
          json: claimed,
          lines: [`The host confirms that ${claimed.title ?? 'the show'} is yours.`],
        };
      }),
    );
}

function withShowFlags(command: Command): Command {
  return command
    .option('--title <text>')
    .option('--description <text>')
    .option('--base-url <url>', 'the address at which the uploaded folder is served')
    .option('--author <name>')
    .option('--language <code>')
    .option('--art <image>')
    .option('--hub <url>', 'a WebSub hub to tell after each upload')
    .option('--identity-file <file>', 'a private key for SFTP')
    .option('--newest <n>', 'keep only so many episodes in the feed', wholeNumber(1))
    .option('--tag-files', "give the published MP3s the episodes' details as tags")
    .option(
      '--clean-up-after <days>',
      'remove our uploads that the feed has not named for so long',
      numberFrom(0, 36_500),
    );
}

function withEpisodeFlags(command: Command): Command {
  const date = (text: string): string => {
    const time = parseDate(text);
    if (time === null) throw new InvalidArgumentError('Give a date such as 2026-05-01T12:00Z.');
    return time;
  };
  return command
    .option('--title <text>', "by default the file's own")
    .option('--description <text>')
    .option('--date <time>', 'one in the future schedules it', date)
    .option('--season <n>', '', wholeNumber(0))
    .option('--number <n>', '', numberFrom(0, 1e9))
    .addOption(new Option('--hidden').conflicts('visible'))
    .option('--visible')
    .option('--transcript <file>')
    .option('--chapters <file>', 'as JSON');
}

function given<Fields extends object>(fields: Fields): Partial<Fields> {
  return Object.fromEntries(
    Object.entries(fields).filter(([, value]) => value !== undefined),
  ) as Partial<Fields>;
}

function detailsOf({
  title,
  description,
  season,
  number,
  date,
  hidden,
  visible,
}: EpisodeFlags): Partial<EpisodeDetails> {
  return given({
    title,
    description,
    season,
    number,
    publishedAt: date,
    hidden: visible ? false : hidden,
  });
}

async function findShow({ call }: Client, name: string): Promise<Publication> {
  const show = (await call('publish.list', {})).find(
    (each) => each.name === name || each.id === name,
  );
  if (!show) throw new AppError('not-found', `You publish no show called "${name}".`);
  return show;
}

async function findEpisode({ call }: Client, show: string, id: string): Promise<PublishedEpisode> {
  const episode = (await call('publish.episodes', { show })).find((each) => each.id === id);
  if (!episode) throw new AppError('not-found', `"${show}" has no episode with the id "${id}".`);
  return episode;
}

async function changeShow(
  client: Client,
  { id: show, details, settings }: Publication,
  flags: ShowFlags,
): Promise<Outcome> {
  const { title, description, author, language, hub, baseUrl, newest, tagFiles, cleanUpAfter } =
    flags;
  await client.call('publish.update', {
    show,
    details: { ...details, ...given({ title, description, author, language, hub }) },
    settings: {
      ...settings,
      ...given({
        baseUrl,
        newest,
        tagFiles,
        cleanUpAfterDays: cleanUpAfter,
        identityFile: flags.identityFile && path.resolve(flags.identityFile),
      }),
    },
  });
  if (flags.art !== undefined)
    await client.call('publish.attach', { show, kind: 'art', path: path.resolve(flags.art) });
  const { feedUrl, diagnostics } = await client.call('publish.preview', { show });
  return {
    json: { ...(await findShow(client, show)), feedUrl, diagnostics },
    lines: [
      `Its feed will be ${feedUrl}`,
      ...diagnostics.map(({ severity, message }) => `${severity}: ${message}`),
    ],
  };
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
