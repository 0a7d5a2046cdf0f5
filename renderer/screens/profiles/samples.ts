import { createNamer } from '#shared/naming/device-path.ts';
import type { EpisodeFacts, Part } from '#shared/naming/facts.ts';
import { spokenText } from '#shared/naming/spoken-template.ts';
import { inPlayOrder } from '#shared/devices/play-order.ts';
import { formatPlaylist } from '#shared/devices/playlist-file.ts';
import type { DeviceProfile } from '#shared/devices/profile.ts';

export interface SampleFile {
  facts: EpisodeFacts;
  part: Part | null;
  /** Empty where no name fits the limits. */
  path: string;
}

const SAMPLE_SECONDS = 1800;
const SAMPLE_PARTS = [1, 2].map((number) => ({ number, count: 2 }));

const formatFor = ({ accepted_formats: accepted }: DeviceProfile, extension: string): string =>
  accepted === null || accepted.includes(extension) ? extension : (accepted[0] ?? extension);

/** The files that a profile would make. Where it splits, the first episode is shown in two parts. */
export function sampleFiles(
  profile: DeviceProfile,
  episodes: readonly EpisodeFacts[],
): SampleFile[] {
  const namer = createNamer(profile);
  return episodes.flatMap((episode, at) => {
    const facts = { ...episode, extension: formatFor(profile, episode.extension) };
    const parts = profile.split !== 'none' && at === 0 ? SAMPLE_PARTS : [null];
    return parts.map((part) => ({ facts, part, path: namer(facts, { part })(0) ?? '' }));
  });
}

/** With folders, each show is numbered by itself. `files` are in play order. */
export function trackOf(
  profile: DeviceProfile,
  files: readonly SampleFile[],
  file: SampleFile,
): number {
  const counted = files.filter(
    ({ facts }) => !profile.preserve_structure || facts.podcast === file.facts.podcast,
  );
  return counted.indexOf(file) + 1;
}

export function titleOfPart(
  { split, tag_version }: DeviceProfile,
  title: string,
  part: Part | null,
): string {
  if (part === null) return title;
  const place = `${part.number}/${part.count}`;
  const chapter = split === 'chapters' ? `Chapter ${part.number}` : null;
  if (tag_version === 'id3v1') return `${place} ${chapter ?? title}`;
  return chapter === null ? `${title} ${place}` : `${title} - ${chapter}`;
}

export function sampleAnnouncement(profile: DeviceProfile, { facts, part }: SampleFile): string {
  const chapter = part && profile.split === 'chapters' ? `Chapter ${part.number}` : null;
  return spokenText(profile.announce_template, { facts, part, chapter });
}

export function samplePlaylist(
  profile: DeviceProfile,
  files: readonly SampleFile[],
): { path: string; text: string } {
  const path = [profile.playlist_folder, `Queue.${profile.playlist_format}`]
    .filter(Boolean)
    .join('/');
  const tracks = inPlayOrder(files, profile.play_order)
    .filter((file) => file.path !== '')
    .slice(0, 3)
    .map(({ facts, part, path: location }) => ({
      location,
      title: `${facts.podcast} - ${facts.title}${part ? ` (${part.number}/${part.count})` : ''}`,
      seconds: SAMPLE_SECONDS / profile.speed / (part?.count ?? 1),
    }));
  return { path, text: formatPlaylist(profile, path, tracks) };
}

const either = (words: readonly string[]): string =>
  new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(words);

export function audioSteps(profile: DeviceProfile): string[] {
  const { accepted_formats: formats, accepted_sample_rates: rates, speed, split } = profile;
  const steps = [
    formats !== null && `What is not ${either(formats)} is converted to ${formatFor(profile, '')}.`,
    rates !== null &&
      `What is not at ${either(rates.map((rate) => String(rate / 1000)))} kHz is resampled.`,
    profile.start_at_position && 'A partly heard episode starts a few seconds before that place.',
    profile.trim_silence && 'Long silences are trimmed.',
    speed !== 1 &&
      `It plays at ${speed}× with the pitch kept: an hour takes ${Math.round(60 / speed)} minutes.`,
    profile.mono && 'It is mixed down to mono.',
    profile.loudness_lufs !== null &&
      `Its loudness is measured, and brought to ${profile.loudness_lufs} LUFS.`,
    split === 'chapters' && 'It is split into a file for each chapter, if it has chapters.',
    split === 'minutes' && `It is split every ${profile.split_minutes} min.`,
    profile.announce && 'A spoken announcement is put before each file.',
  ].filter((step) => step !== false);
  const hasRate = steps.length > 0 && profile.bitrate_kbps !== null;
  return hasRate ? [...steps, `What is encoded gets ${profile.bitrate_kbps} kbit/s.`] : steps;
}

export function tagSteps({
  tag_version: version,
  cover,
  cover_size: size,
}: DeviceProfile): string[] {
  if (version === 'id3v1') return ['ID3v1 holds 30 characters of a title, and no cover.'];
  return [
    version !== 'keep' && `MP3 files get ${version.replace('id3', 'ID3')} tags.`,
    cover === 'none' && 'The cover is left out.',
    cover === 'jpeg' && `The cover becomes a baseline JPEG of up to ${size} × ${size} pixels.`,
  ].filter((step) => step !== false);
}
