import type { DeviceProfile } from '#shared/devices/profile.ts';
import type { EpisodeFacts, Part } from '#shared/naming/facts.ts';
import { spokenText } from '#shared/naming/spoken-template.ts';
import { localeOf } from './language.ts';

/** What is said before a file. It goes into recipes, so it does not name this computer's voice. */
export interface Announcement {
  text: string;
  /** The feed's language, such as `de-AT`. Null if the feed names none. */
  language: string | null;
}

const SECONDS_PER_LETTER = 0.075;
/** A digit or a Chinese character is a word or a syllable. */
const LONG_SIGNS = /[\p{N}\p{sc=Han}\p{sc=Hangul}\p{sc=Hiragana}\p{sc=Katakana}]/gu;
const SECONDS_PER_LONG_SIGN = 0.3;
const PAUSE_SECONDS = 1;

/** Null if the profile announces nothing, or there is nothing to say. */
export function announcementOf(
  profile: Pick<DeviceProfile, 'announce' | 'announce_template'>,
  facts: EpisodeFacts,
  part: Part | null,
  language: string | null,
  chapter: string | null = null,
): Announcement | null {
  if (!profile.announce) return null;
  const text = spokenText(profile.announce_template, { facts, part, chapter });
  return text === '' ? null : { text, language: localeOf(language)?.baseName ?? null };
}

/** Roughly what it adds to a file, with the pause after it. */
export function estimateSeconds({ text }: Announcement): number {
  const longSigns = text.match(LONG_SIGNS)?.length ?? 0;
  return text.length * SECONDS_PER_LETTER + longSigns * SECONDS_PER_LONG_SIGN + PAUSE_SECONDS;
}
