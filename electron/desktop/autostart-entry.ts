import { rm, writeFile } from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import { makeFolder } from '../core/platform/files/make-folder.ts';

/** Linux desktops start what is listed in the XDG autostart folder. Null removes our entry. */
export async function setAutostartEntry(command: string[] | null): Promise<void> {
  const config = process.env.XDG_CONFIG_HOME || path.join(os.homedir(), '.config');
  const file = path.join(config, 'autostart', 'podferry.desktop');
  if (command === null) return rm(file, { force: true });
  const lines = [
    '[Desktop Entry]',
    'Type=Application',
    'Name=Podferry',
    'Comment=Syncs podcasts when a player is plugged in',
    `Exec=${command.map(quote).join(' ')}`,
    'Terminal=false',
  ];
  await makeFolder(path.dirname(file));
  await writeFile(file, `${lines.join('\n')}\n`);
}

/** An argument is escaped twice: as a quoted word, then as a value in the file. */
function quote(word: string): string {
  return `"${word.replace(/["`$\\]/g, '\\$&')}"`
    .replaceAll('\\', '\\\\')
    .replaceAll('\n', '\\n')
    .replaceAll('%', '%%');
}
