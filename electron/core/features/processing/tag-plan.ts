import type { EpisodeFacts, Part } from '#shared/naming/facts.ts';
import { effectsOf, type TagRecipe } from '#shared/devices/processing-options.ts';
import type { DeviceProfile } from '#shared/devices/profile.ts';
import type { TagVersion } from '../../platform/media/id3/write-tags.ts';
import type { Probe } from '../../platform/media/probe.ts';
import { FORMATS } from './formats.ts';
import { renderTitle } from './title.ts';

export interface TagSubject {
  facts: EpisodeFacts;
  probe: Probe;
  part: Part | null;
  chapterTitle: string | null;
}

export function planTags(profile: DeviceProfile, subject: TagSubject): TagRecipe {
  const { facts, probe, part, chapterTitle } = subject;
  const format = FORMATS.get(facts.extension);
  const {
    version = sourceVersion(probe),
    title,
    cover = 'keep',
    ...effects
  } = effectsOf(profile, 'tags');
  const whole = typeof title === 'string' ? renderTitle(title, facts) : null;
  const supportsCover = format?.tags === 'id3' ? version !== 'id3v1' : format?.tags !== 'no-cover';
  const wantedCover = cover === 'jpeg' ? { size: profile.cover_size } : cover;
  const isVersion1 = format?.tags === 'id3' && version === 'id3v1';
  // Released manifests hold a digest of these fields, in this order.
  return {
    version,
    title: part ? partTitle(whole ?? facts.title, part, chapterTitle, isVersion1) : whole,
    cover: supportsCover ? wantedCover : 'none',
    ...effects,
  };
}

/** ID3v1 holds 30 characters, so there the part comes first. */
function partTitle(title: string, part: Part, chapter: string | null, short: boolean): string {
  const place = `${part.number}/${part.count}`;
  if (short) return `${place} ${chapter ?? title}`;
  return chapter === null ? `${title} ${place}` : `${title} - ${chapter}`;
}

function sourceVersion({ tagVersions }: Probe): TagVersion {
  return tagVersions.includes('id3v2.4') ? 'id3v2.4' : 'id3v2.3';
}
