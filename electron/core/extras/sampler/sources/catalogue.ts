import path from 'node:path';
import PQueue from 'p-queue';
import { z } from 'zod';
import {
  catalogueEntrySchema,
  type CatalogueEntry,
  type CatalogueImport,
} from '#shared/contract/extras/sounds.ts';
import { AppError } from '#shared/errors.ts';
import { describeIssues } from '#shared/validation.ts';
import { ifPresent } from '../../../platform/failure.ts';
import { readLimited } from '../../../platform/files/read-limited.ts';
import { writeAtomically } from '../../../platform/files/write-atomically.ts';
import type { Uses } from '../../../platform/services.ts';
import { decodeText } from '../../../platform/text/decode.ts';
import { parseEditedJson } from '../../../platform/text/json.ts';

type Needs = Uses<'home' | 'events'>;
const MAX_IMPORT_BYTES = 2e6;
const MAX_ENTRIES = 1000;
/** Room for the most entries at their longest. */
const MAX_STORED_BYTES = 20e6;

const listSchema = z.union([
  z.object({ sets: z.array(z.unknown()) }).transform(({ sets }) => sets),
  z.array(z.unknown()),
]);
const importedSchema = catalogueEntrySchema.extend({
  key: z.preprocess(
    (key) => (typeof key === 'number' ? String(key) : key),
    catalogueEntrySchema.shape.key,
  ),
  source: catalogueEntrySchema.shape.source.catch(undefined),
});

/** One change at a time, so that none is lost between reading and writing. */
const changes = new PQueue({ concurrency: 1 });

function fileOf({ home }: Uses<'home'>): string {
  return path.join(home.folder, 'sampler', 'catalogue.json');
}

function tooMany(): AppError {
  const limit = MAX_ENTRIES.toLocaleString('en');
  return new AppError('too-large', `The catalogue holds at most ${limit} sample packs.`);
}

function parseCatalogue(
  bytes: Buffer,
  subject: string,
): { entries: CatalogueEntry[]; problems: string[] } {
  const list = listSchema.safeParse(parseEditedJson(decodeText(bytes), subject, 'invalid-input'));
  if (!list.success) {
    const shape = 'It should have a list "sets" of {key, name, url}.';
    throw new AppError('invalid-input', `${subject} is not a catalogue of sample packs. ${shape}`);
  }
  if (list.data.length > MAX_ENTRIES) throw tooMany();
  const results = list.data.map((item) => importedSchema.safeParse(item));
  return {
    entries: results.flatMap(({ data }) => data ?? []),
    problems: results.flatMap(({ error }, index) =>
      error ? `Entry ${index + 1}: ${describeIssues(error)}` : [],
    ),
  };
}

export async function readCatalogue(services: Uses<'home'>): Promise<CatalogueEntry[]> {
  const file = fileOf(services);
  const bytes = await ifPresent(readLimited(file, MAX_STORED_BYTES));
  if (bytes === null) return [];
  const { entries, problems } = parseCatalogue(bytes, file);
  if (problems.length === 0) return entries;
  throw new AppError('invalid-config', `${file} needs fixing. ${problems[0]}`);
}

export async function entryOf(services: Uses<'home'>, key: string): Promise<CatalogueEntry> {
  const entry = (await readCatalogue(services)).find((each) => each.key === key);
  if (!entry) throw new AppError('not-found', 'This sample pack is no longer in the catalogue.');
  return entry;
}

function change(
  services: Needs,
  edit: (entries: CatalogueEntry[]) => CatalogueEntry[],
): Promise<void> {
  return changes.add(async () => {
    const sets = edit(await readCatalogue(services));
    if (sets.length > MAX_ENTRIES) throw tooMany();
    await writeAtomically(fileOf(services), `${JSON.stringify({ sets }, null, 2)}\n`);
    services.events.changed('sounds.changed');
  });
}

/** Returns the number of new entries. A known URL is skipped, and a duplicate key gets a number. */
async function merge(services: Needs, offered: CatalogueEntry[]): Promise<number> {
  let added = 0;
  await change(services, (entries) => {
    const keys = new Set(entries.map(({ key }) => key));
    for (const entry of offered) {
      if (entries.some(({ url }) => url === entry.url)) continue;
      let { key } = entry;
      for (let attempt = 2; keys.has(key); attempt += 1)
        key = `${entry.key.slice(0, 190)}-${attempt}`;
      keys.add(key);
      entries.push({ ...entry, key });
      added += 1;
    }
    return entries;
  });
  return added;
}

export async function addEntry(services: Needs, name: string, url: string): Promise<void> {
  const key = name.toLowerCase().replace(/\s+/g, '-').slice(0, 60);
  if ((await merge(services, [{ key, name, url }])) === 0)
    throw new AppError('invalid-input', 'That URL is in the catalogue already.');
}

export async function importCatalogue(services: Needs, file: string): Promise<CatalogueImport> {
  const bytes = await readLimited(file, MAX_IMPORT_BYTES);
  const { entries, problems } = parseCatalogue(bytes, path.basename(file));
  const added = await merge(services, entries);
  return { added, known: entries.length - added, problems };
}

export function removeEntry(services: Needs, key: string): Promise<void> {
  return change(services, (entries) => entries.filter((entry) => entry.key !== key));
}
