import path from 'node:path';
import { Option } from 'commander';
import { plural } from '#shared/format.ts';
import type { CliCommand } from '../command.ts';

export const FOLDER_ADVICE =
  'If you deleted or replaced the folder yourself, run "podferry folder --use" or "podferry folder --move <path>".';

export function addFolderCommand(program: CliCommand): void {
  program
    .command('folder')
    .description('show the downloads folder, and whether it can be used')
    .addOption(
      new Option('--use', 'use it as it is; not for a disk that is unplugged').conflicts('move'),
    )
    .option('--move <path>', 'move the downloads to another folder')
    .libraryAction(async ({ call }, { use, move }: { use?: boolean; move?: string }) => {
      if (use) await call('downloads.useFolder', {});
      const { moved = 0, errors = [] } =
        move === undefined ? {} : await call('downloads.moveFolder', { path: path.resolve(move) });
      const folder = await call('downloads.folder', {});
      return {
        json: { ...folder, moved, errors },
        lines: [folder.path, ...(move === undefined ? [] : [`Moved ${plural(moved, 'file')}.`])],
        errors: folder.problem === null ? errors : [`${folder.problem} ${FOLDER_ADVICE}`],
      };
    });
}
