import { z } from 'zod';
import { filePath, id, takes, takesEither } from '../channel.ts';

export const MAX_ARCHIVE_ENTRIES = 20_000;
export const MAX_FREESOUND_PICKS = 200;

const httpUrl = z
  .string()
  .trim()
  .max(2000)
  .regex(/^https?:\/\/[^\s/?#]+[^\p{Cc}]*$/iu, 'must be an http or https URL');

/** The key only names the entry: it never becomes part of a path. */
export const catalogueEntrySchema = z.object({
  key: z.string().trim().min(1).max(200),
  name: z.string().trim().min(1).max(300),
  url: httpUrl,
  /** The page that the archive comes from. */
  source: httpUrl.optional(),
});
export type CatalogueEntry = z.infer<typeof catalogueEntrySchema>;

export interface CatalogueImport {
  added: number;
  /** Their URLs were in the catalogue already. */
  known: number;
  problems: string[];
}

export interface ArchiveContents {
  /** In natural order. Paths have `/`. */
  sounds: { path: string; bytes: number }[];
  /** Licence and readme files. The text is null for a PDF and the like. */
  notes: { path: string; text: string | null }[];
  /** A sentence for each entry that was left out for a reason worth knowing. */
  leftOut: string[];
}

export interface FreesoundSound {
  /** Opaque, and good while this Podferry runs. */
  id: string;
  name: string;
  author: string;
  seconds: number | null;
  license: { name: string; terms: string };
}

export interface FreesoundPage {
  total: number;
  page: number;
  pages: number;
  sounds: FreesoundSound[];
}

export interface SoundsAdded {
  added: number;
  /** What could not be added, and why. */
  problems: string[];
}

const { key, name, url } = catalogueEntrySchema.shape;
const searchOptions = z.object({
  license: z.enum(['any', 'commercial', 'cc0']).default('any'),
  longestSeconds: z.int().positive().nullable().default(null),
  sort: z.enum(['score', 'downloads_desc', 'rating_desc', 'created_desc']).default('score'),
});
export type SearchOptions = z.infer<typeof searchOptions>;

/** Jobs are of the kind `sounds`. Their subject is `archive:<key>` or `freesound`. */
export const soundChannels = {
  'catalogue.list': takes({}).returns<(CatalogueEntry & { isFetched: boolean })[]>(),
  'catalogue.add': takes({ name, url }).returns(),
  'catalogue.import': takes({ file: filePath }).returns<CatalogueImport>(),
  /** Deletes its download too. */
  'catalogue.remove': takes({ key }).returns(),
  /** Downloads and unpacks the archive, unless that was done before. */
  'catalogue.fetch': takes({ key }).returns<ArchiveContents>(),
  'catalogue.addToPack': takes({
    packId: id,
    key,
    paths: z.array(filePath).min(1).max(MAX_ARCHIVE_ENTRIES),
  }).returns<SoundsAdded>(),
  'freesound.status': takes({}).returns<{ isOn: boolean; hasKey: boolean }>(),
  'freesound.setKey': takes({ key: z.string().max(1000).nullable() }).returns(),
  'freesound.search': takes({
    words: z.string().trim().min(1).max(500),
    page: z.int().min(1).default(1),
    ...searchOptions.shape,
  }).returns<FreesoundPage>(),
  'freesound.addToPack': takes({
    packId: id,
    ids: z.array(id).min(1).max(MAX_FREESOUND_PICKS),
  }).returns<SoundsAdded>(),
  /** The window's URL for a Freesound result, or for a sound of a fetched archive. */
  'sounds.audition': takesEither({ id }, { key, path: filePath }).returns<string>(),
};

export interface SoundEvents {
  'sounds.changed': null;
}
