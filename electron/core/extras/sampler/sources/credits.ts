import path from 'node:path';
import type { ArchiveContents } from '#shared/contract/extras/sounds.ts';
import type { Credit } from '#shared/sampler/pack.ts';
import type { Unpacked } from './archives.ts';

/** The maximum length of a credit's licence text. */
const MAX_CHARACTERS = 50_000;
const CUT = '\n[The rest is in the archive.]';

export interface CreditedFile {
  path: string;
  name?: string;
  credit: Credit;
}

/** Each note gets an equal share of the limit, so that a long readme cannot push the licence out. */
function licenseOf(notes: ArchiveContents['notes']): string | null {
  if (notes.length === 0) return null;
  const texts = notes.map(
    ({ path, text }) => `${path}:\n${text ?? '[See this file in the archive.]'}`,
  );
  const whole = texts.join('\n\n');
  if (whole.length <= MAX_CHARACTERS) return whole;
  const share = Math.floor(MAX_CHARACTERS / texts.length) - CUT.length - 2;
  return texts
    .map((text) => (text.length > share ? text.slice(0, share) + CUT : text))
    .join('\n\n');
}

/** An archive's sounds, each credited to the archive with its licences and readmes. */
export function creditedSounds(
  { folder, contents }: Unpacked,
  title: string,
  sourceUrl: string | null,
): CreditedFile[] {
  // Credits are handed on with the pack, and a URL may hold a login.
  const url = sourceUrl?.replace(/^(\w+:\/\/)[^/?#]*@/, '$1') ?? null;
  const credit = { title, author: null, license: licenseOf(contents.notes), url };
  return contents.sounds.map((sound) => ({ path: path.join(folder, sound.path), credit }));
}
