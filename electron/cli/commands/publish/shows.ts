import path from 'node:path';
import type { Client } from '#shared/contract/client.ts';
import { AppError } from '#shared/errors.ts';
import type { Publication } from '#shared/publication.ts';
import { withoutUndefined } from '#shared/without-undefined.ts';
import { numberFrom, wholeNumber, withLibrary, type CliCommand } from '../../command.ts';
import type { Outcome } from '../../output.ts';
import { feedSourceOf } from '../feed.ts';
import { named } from './flags.ts';

type DetailFlag = 'title' | 'description' | 'author' | 'language' | 'hub';
type TextFlag = DetailFlag | 'baseUrl' | 'art' | 'identityFile' | 'from';

interface ShowFlags extends Partial<Record<TextFlag, string>> {
  newest?: number;
  tagFiles?: boolean;
  cleanUpAfter?: number;
}

export function addShowCommands(publish: CliCommand): void {
  withShowFlags(named(publish, 'create', 'start a show'))
    .option('--from <file or url>', 'start from an existing feed, and keep its guids')
    .action((name: string, flags: ShowFlags, command: CliCommand) => {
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

  withShowFlags(named(publish, 'set', "change a show's details")).libraryAction(
    async (client, name: string, flags: ShowFlags) =>
      changeShow(client, await findShow(client, name), flags),
  );
}

function withShowFlags(command: CliCommand): CliCommand {
  return command
    .option('--title <text>')
    .option('--description <text>')
    .option('--base-url <url>', 'the URL at which the uploaded folder is served')
    .option('--author <name>')
    .option('--language <code>')
    .option('--art <image>')
    .option('--hub <url>', 'a WebSub hub to tell after each upload')
    .option('--identity-file <file>', 'a private key for SFTP')
    .option('--newest <n>', 'keep only the newest N episodes in the feed', wholeNumber(1))
    .option('--tag-files', "give the published MP3s the episodes' details as tags")
    .option(
      '--clean-up-after <days>',
      'remove uploaded files this many days after the feed last referred to them',
      numberFrom(0, 36_500),
    );
}

async function findShow({ call }: Client, name: string): Promise<Publication> {
  const show = (await call('publish.list', {})).find(
    (each) => each.name === name || each.id === name,
  );
  if (!show) throw new AppError('not-found', `You publish no show called "${name}".`);
  return show;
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
    details: { ...details, ...withoutUndefined({ title, description, author, language, hub }) },
    settings: {
      ...settings,
      ...withoutUndefined({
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
