import path from 'node:path';
import { AppError } from '#shared/errors.ts';
import type { CliCommand } from '../command.ts';
import { table } from '../output.ts';

export function addProfileCommands(program: CliCommand): void {
  const profile = program.command('profile').description('manage device profiles');

  profile
    .command('list')
    .description('list profiles; * marks the active one')
    .libraryAction(async ({ call }) => {
      const { profiles, active } = await call('profiles.list', {});
      const entries = profiles.map(({ profile: fields, origin, problem }) => ({
        ...fields,
        active: fields.name === active,
        origin,
        problem,
      }));
      const rows = entries.map((entry) => [
        entry.active ? '*' : '',
        entry.name,
        entry.origin,
        entry.filename_template,
      ]);
      return {
        json: entries,
        lines: table(rows),
        warnings: entries.flatMap((entry) => entry.problem ?? []),
      };
    });

  profile
    .command('add')
    .description('add profiles, replacing those of the same name')
    .argument('<file>', 'one profile as JSON, or a Podcast TUI config.json')
    .option('--encoding <name>', 'for a file that is not Unicode, such as gbk or cp949')
    .libraryAction(async ({ call }, file: string, { encoding }: { encoding?: string }) => {
      const from = { path: path.resolve(file), encoding };
      const { names, warning } = await call('profiles.import', { from });
      const warnings = warning === undefined ? [] : [warning];
      const lines = names.map((name) => `Added "${name}".`);
      return { json: { added: names, ...(warning && { warnings }) }, lines, warnings };
    });

  profile
    .command('remove')
    .description('remove a profile')
    .argument('<name>')
    .libraryAction(async ({ call }, name: string) => {
      await call('profiles.remove', { name });
      return { json: { removed: name }, lines: [`Removed "${name}".`] };
    });

  profile
    .command('use')
    .description('make a profile the active one; with no name, clear it')
    .argument('[name]')
    .libraryAction(async ({ call }, name: string | undefined) => {
      const { warning } = await call('profiles.use', { name: name ?? null });
      // The process ends here, so a change that was not saved would be lost.
      if (warning !== null) throw new AppError('invalid-config', warning);
      return {
        json: { active: name ?? null },
        lines: [name === undefined ? 'No profile is active.' : `"${name}" is the active profile.`],
      };
    });
}
