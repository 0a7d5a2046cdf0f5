import { pick } from '../../../core/platform/pick.ts';
import type { CliCommand } from '../../command.ts';
import { addFlags } from '../../flags.ts';
import { table } from '../../output.ts';
import { EDITS } from './edits.ts';
import { LOGIN, SUBSCRIPTION } from './feed.ts';
import { PLAYBACK, STREAMING } from './listening.ts';
import { REPEATS } from './repeats.ts';
import type { ShowChanges, ShowSection } from './section.ts';
import { UPKEEP } from './upkeep.ts';

/** The login is saved first: it goes to a file of its own, which may be damaged. */
const SECTIONS: ShowSection[] = [LOGIN, SUBSCRIPTION, UPKEEP, PLAYBACK, STREAMING, EDITS, REPEATS];

export function addShowSetCommand(parent: CliCommand): void {
  const command = parent
    .command('set')
    .description('change the settings that are named, and show them all')
    .argument('<show>', 'an id, a feed URL or a title');
  addFlags(
    command,
    SECTIONS.map(({ flags }) => flags),
    SECTIONS.flatMap(({ group }) => group ?? []),
  );
  command.libraryAction(async (client, name: string) => {
    const before = await client.call('shows.find', { name });
    const changes: ShowChanges[] = [];
    for (const { plan } of SECTIONS) changes.push(await plan({ client, command, show: before }));
    for (const request of changes.flatMap(({ requests }) => requests)) await request(client);

    const show = await client.call('shows.find', { name: before.id });
    const json = pick(show, ['id', 'title', 'url', 'episodeCount', 'error', 'ended']);
    const rows = [
      ['id', show.id],
      ['title', show.title],
      ['url', show.url ?? 'none'],
    ];
    for (const { describe } of SECTIONS) {
      const section = await describe({ client, command, show });
      Object.assign(json, section.json);
      rows.push(...section.rows);
    }
    return {
      json,
      lines: table(rows),
      warnings: changes.flatMap(({ warnings }) => warnings ?? []),
    };
  });
}
