import type { EpisodeFacts, Part } from '#shared/naming/facts.ts';
import type { DeviceProfile } from '#shared/devices/profile.ts';
import type { TagVersion } from '../../platform/media/id3/write-tags.ts';
import type { Probe } from '../../platform/media/probe.ts';
import { FORMATS } from './formats.ts';
import type { TagPlan } from './render.ts';
import { renderTitle } from './title.ts';

export interface TagSubject {
  facts: EpisodeFacts;
  probe: Probe;
  part: Part | null;
  chapterTitle: string | null;
}

export function planTags(profile: DeviceProfile, subject: TagSubject): TagPlan {
  const { facts, probe, part, chapterTitle } = subject;
  const format = FORMATS.get(facts.extension);
  const version = profile.tag_version === 'keep' ? ownVersion(probe) : profile.tag_version;
  const whole = profile.title_template === null ? null : renderTitle(profile.title_template, facts);
  const holdsCover = format?.tags === 'id3' ? version !== 'id3v1' : format?.tags !== 'no-cover';
  const cover = profile.cover === 'jpeg' ? { size: profile.cover_size } : profile.cover;
  const isVersion1 = format?.tags === 'id3' && version === 'id3v1';
  return {
    version,
    title: part ? partTitle(whole ?? facts.title, part, chapterTitle, isVersion1) : whole,
    cover: holdsCover ? cover : 'none',
  };
}

/** ID3v1 holds 30 characters, so there the part comes first. */
function partTitle(title: string, part: Part, chapter: string | null, short: boolean): string {
  const place = `${part.number}/${part.count}`;
  if (short) return `${place} ${chapter ?? title}`;
  return chapter === null ? `${title} ${place}` : `${title} - ${chapter}`;
}

function ownVersion({ tagVersions }: Probe): TagVersion {
  return tagVersions.includes('id3v2.4') ? 'id3v2.4' : 'id3v2.3';
}

/** For people: what changes in the tags. Empty if the file's own will do. */
export function tagWords(
  profile: DeviceProfile,
  extension: string,
  probe: Probe,
  plan: TagPlan,
): string[] {
  const format = FORMATS.get(extension);
  if (!format) return [];
  const hasVersion = probe.tagVersions.length === 1 && probe.tagVersions[0] === plan.version;
  const setsVersion = format.tags === 'id3' && profile.tag_version !== 'keep' && !hasVersion;
  return [
    setsVersion && plan.version.replace('id', 'ID'),
    profile.number_tracks && 'numbered',
    profile.title_template !== null && 'retitled',
    profile.cover !== 'keep' && plan.cover === 'none' && probe.hasPictures && 'no cover',
    typeof plan.cover === 'object' && `${plan.cover.size} px cover`,
  ].filter((word) => word !== false);
}
