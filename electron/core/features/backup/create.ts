import { randomUUID } from 'node:crypto';
import { createReadStream, createWriteStream } from 'node:fs';
import { rm } from 'node:fs/promises';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import Sqlite from 'better-sqlite3';
import type { ConfigValues } from '../../platform/config/config.ts';
import { flushFile } from '../../platform/files/flush.ts';
import { makeFolder } from '../../platform/files/make-folder.ts';
import { renameDurably } from '../../platform/files/rename.ts';
import type { Uses } from '../../platform/services.ts';

type Needs = Uses<'home' | 'config'>;

/** These settings belong to one computer. Two of them name programs, which a backup must never set. */
const LOCAL_SETTINGS = [
  'download_folder',
  'ffmpeg_path',
  'file_command',
  'start_at_login',
  'gpodder',
  'daily_budget_sats',
];

export function portableSettings(settings: object): Partial<ConfigValues> {
  const entries = Object.entries(settings).filter(([name]) => !LOCAL_SETTINGS.includes(name));
  return Object.fromEntries(entries);
}

/** Calls `use` with an empty folder on the library's disk, and removes the folder afterwards. */
export async function withScratch<Value>(
  { home }: Uses<'home'>,
  use: (folder: string) => Promise<Value>,
): Promise<Value> {
  const folder = path.join(home.folder, 'cache', `backup-${randomUUID()}`);
  await makeFolder(folder);
  return use(folder).finally(() => rm(folder, { recursive: true, force: true }));
}

/** Copies in one transaction, which is safe even if another process has either file open. */
export async function copyDatabase(from: string, to: string): Promise<void> {
  const source = new Sqlite(from, { fileMustExist: true });
  await source.backup(to, { progress: () => 0x7fff_ffff }).finally(() => source.close());
}

export const libraryFile = ({ home }: Uses<'home'>): string => path.join(home.folder, 'library.db');

/** The library with the settings in a table, in gzip, whose checksum reveals any damage. */
export function writeBackup(services: Needs, file: string, signal?: AbortSignal): Promise<void> {
  const settings = JSON.stringify(portableSettings(services.config.values));
  return withScratch(services, async (scratch) => {
    const copy = path.join(scratch, 'library.db');
    await copyDatabase(libraryFile(services), copy);
    const sqlite = new Sqlite(copy);
    try {
      sqlite.pragma('journal_mode = DELETE');
      sqlite.exec('CREATE TABLE backup_settings (json TEXT NOT NULL)');
      sqlite.prepare('INSERT INTO backup_settings VALUES (?)').run(settings);
    } finally {
      sqlite.close();
    }
    const unfinished = path.join(path.dirname(file), `.${randomUUID()}.tmp`);
    await makeFolder(path.dirname(file));
    try {
      const output = createWriteStream(unfinished, { mode: 0o600 });
      await pipeline(createReadStream(copy), createGzip(), output, { signal });
      await flushFile(unfinished);
      await renameDurably(unfinished, file);
    } finally {
      await rm(unfinished, { force: true });
    }
  });
}
