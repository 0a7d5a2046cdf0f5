import type { OutputOf } from '#shared/contract/index.ts';
import { AppError } from '#shared/errors.ts';
import { BUILT_IN_RADIO_SETTINGS, type RadioValues } from '#shared/sampler/radio-settings.ts';
import type { Database } from '../../platform/db/database.ts';
import type { DeviceStorage } from '../../storage/device-storage.ts';

export const SETTINGS_FILE = 'settings.txt';
/** Not a number, so it takes no slot's name; not `_…`, which the firmware would skip. */
export const PLACEHOLDER_NAME = 'empty.raw';
/** A second of silence. */
export const placeholderAudio = (): Buffer => Buffer.alloc(88_200);

export const isPlaceholderPath = (path: string): boolean => /^\d+\/empty\.raw$/i.test(path);

/** A sound of the user's may have the same name. */
export async function isPlaceholder(storage: DeviceStorage, path: string): Promise<boolean> {
  if (!isPlaceholderPath(path)) return false;
  const expected = placeholderAudio();
  return (await storage.read(path, expected.length))?.equals(expected) ?? false;
}

export function listRadioSettings(db: Database): OutputOf<'radioSettings.list'> {
  const own = db.exists
    ? db.all<{ name: string; changes: string }>('SELECT * FROM radio_settings ORDER BY name')
    : [];
  return [
    ...Array.from(BUILT_IN_RADIO_SETTINGS, ([name, values]) => ({ name, builtIn: true, values })),
    ...own.map(({ name, changes }) => ({
      name,
      builtIn: false,
      values: JSON.parse(changes) as RadioValues,
    })),
  ];
}

export function radioSettings(db: Database, name: string): RadioValues {
  const all = listRadioSettings(db);
  const found = all.find((each) => each.name === name);
  if (found) return found.values;
  throw new AppError(
    'not-found',
    `There are no Radio Music settings "${name}". The known ones are ${all.map((each) => each.name).join(', ')}.`,
  );
}

export function saveRadioSettings(db: Database, name: string, values: RadioValues | null): void {
  if (BUILT_IN_RADIO_SETTINGS.has(name))
    throw new AppError('invalid-input', `"${name}" is built in. Save yours under another name.`);
  if (values === null) db.run('DELETE FROM radio_settings WHERE name = ?', name);
  else db.run('INSERT OR REPLACE INTO radio_settings VALUES (?, ?)', name, JSON.stringify(values));
}
