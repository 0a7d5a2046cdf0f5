import { writeFile } from 'node:fs/promises';
import type { Home } from '../../platform/home.ts';
import type { Uses } from '../../platform/services.ts';
import type { Announcement } from './announcement.ts';
import { enginesOf } from './engines.ts';
import { localeOf } from './language.ts';
import { SystemVoices, type Speech } from './system-voices.ts';
import { asciiWording } from './wording.ts';

type Needs = Uses<'home' | 'workers'>;

const systemVoices = new WeakMap<Home, SystemVoices>();

/** Writes the announcement as a WAV file. */
export async function speak(
  services: Needs,
  announcement: Announcement,
  wavFile: string,
  signal: AbortSignal,
): Promise<void> {
  await writeFile(wavFile, (await speechOf(services, announcement, signal)).wav);
}

/** In the system's voice for the language, or else in the bundled one. */
export async function speechOf(
  { home, workers }: Needs,
  { text, language }: Announcement,
  signal: AbortSignal,
): Promise<Speech> {
  const system = systemVoices.get(home) ?? new SystemVoices(enginesOf(process.platform));
  systemVoices.set(home, system);
  const locale = localeOf(language);
  const speech = locale && (await system.speak(text, locale, signal));
  if (speech) return speech;
  const wav = await workers.run('speakEnglish', { text: asciiWording(text) }, signal);
  return { wav: Buffer.from(wav), voice: 'Podferry’s English voice' };
}
