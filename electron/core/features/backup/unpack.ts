import { createReadStream, createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';
import Sqlite from 'better-sqlite3';
import { AppError } from '#shared/errors.ts';
import { formatBytes } from '#shared/format.ts';
import { configSchema, type ConfigValues } from '../../platform/config/config.ts';
import { Database } from '../../platform/db/database.ts';
import { MIGRATIONS } from '../../platform/db/migrations/index.ts';
import { systemCode, toFailure } from '../../platform/failure.ts';
import { withBytes } from '../../platform/media/byte-source.ts';
import { hasUnsafeNames } from '../../store/restore.ts';
import { portableSettings } from './create.ts';

const MAX_BYTES = 8_000_000_000;
const SQLITE_START = 'SQLite format 3\0';
const COLUMNS = `SELECT t.name || '.' || c.name FROM sqlite_schema t, pragma_table_info(t.name) c
  WHERE t.type = 'table'`;

const notABackup = (): AppError =>
  new AppError(
    'invalid-input',
    'This file is damaged, or is not a Podferry backup. Nothing was changed.',
  );

/** Makes `staged` a checked library of the current version, and returns the backup's settings. */
export async function unpack(
  file: string,
  staged: string,
  signal: AbortSignal,
): Promise<Partial<ConfigValues>> {
  try {
    await extract(file, staged, signal);
    const settings = inspect(staged);
    upgrade(staged);
    return settings;
  } catch (error) {
    const isBadFile = toFailure(error).code === 'internal' || systemCode(error)?.startsWith('Z_');
    throw isBadFile ? notABackup() : error;
  }
}

/** Some browsers unpack a download, so a bare database is taken too. */
async function extract(file: string, staged: string, signal: AbortSignal): Promise<void> {
  const start = await withBytes(file, (source) => source.read(0, Math.min(2, source.size)));
  async function* checked(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
    let size = 0;
    for await (const chunk of chunks) {
      if (size === 0 && !chunk.toString('latin1', 0, 16).startsWith(SQLITE_START))
        throw notABackup();
      size += chunk.length;
      if (size > MAX_BYTES)
        throw new AppError('too-large', `A library has at most ${formatBytes(MAX_BYTES)}.`);
      yield chunk;
    }
  }
  const [input, output] = [createReadStream(file), createWriteStream(staged)];
  if (start.toString('hex') === '1f8b')
    await pipeline(input, createGunzip(), checked, output, { signal });
  else await pipeline(input, checked, output, { signal });
}

function inspect(staged: string): Partial<ConfigValues> {
  const sqlite = new Sqlite(staged);
  try {
    const version = sqlite.pragma('user_version', { simple: true }) as number;
    if (version < 1 || sqlite.pragma('quick_check', { simple: true }) !== 'ok') throw notABackup();
    sqlite.prepare('SELECT id FROM library').get();
    if (version > MIGRATIONS.length)
      throw new AppError('newer-format', 'This backup is from a newer Podferry. Update first.');
    if (!sqlite.prepare("SELECT 1 FROM sqlite_schema WHERE name = 'backup_settings'").get())
      return {};
    const json = sqlite.prepare('SELECT json FROM backup_settings').pluck().get() as string;
    sqlite.exec('DROP TABLE backup_settings');
    return portableSettings(configSchema.parse(JSON.parse(json)));
  } finally {
    sqlite.close();
  }
}

function upgrade(staged: string): void {
  const [db, model] = [new Database(staged), new Database(':memory:')];
  try {
    const present = new Set(db.column(COLUMNS));
    if (!model.column(COLUMNS).every((column) => present.has(column))) throw notABackup();
    if (hasUnsafeNames(db)) throw notABackup();
  } finally {
    db.close();
    model.close();
  }
}
