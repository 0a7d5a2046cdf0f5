import { extensionOf } from '#shared/audio-formats.ts';
import { parseProfile, type DeviceProfile } from '#shared/devices/profile.ts';
import { createNamer } from '#shared/naming/device-path.ts';
import { realName, type ManifestEntry } from '../../sync/manifest.ts';
import type { EpisodeCopy } from './episode-copies.ts';

const MIN_DIGITS = 3;

/**
 * Names files, which are given in play order, so that they sort in that order in one folder. A rename
 * loses a player's bookmark, so an episode keeps its number while that still sorts right.
 */
export function numberNames(
  files: readonly (EpisodeCopy & { held?: ManifestEntry })[],
  profile: DeviceProfile | null,
): void {
  const episodes = [...Map.groupBy(files, ({ labels }) => labels.episodeId).values()];
  const digits = Math.max(MIN_DIGITS, String(episodes.length * 2).length);
  const pattern = new RegExp(`(?:^|/)(\\d{${digits}}) [^/]*$`);
  let last = 0;
  const numbers = episodes.map(([first]) => {
    const own = first?.held && pattern.exec(realName(first.held))?.[1];
    return (last = Math.max(last + 1, Number(own ?? 0)));
  });
  const namer = createNamer({
    ...(profile ?? parseProfile({ name: 'Numbered', filename_template: '{title}' })),
    filename_template: `{index:0${digits}} {podcast_short} - {title}.{ext}`,
  });
  episodes.forEach((parts, at) => {
    const index = last < 10 ** digits ? (numbers[at] ?? 0) : at + 1;
    for (const file of parts) {
      const extension = extensionOf(file.name()(0) ?? '') || file.facts.extension;
      const facts = { ...file.facts, index, extension };
      file.name = (overflow) => namer(facts, { part: file.labels.part, overflow });
    }
  });
}
