import { extensionOf, MEDIA_TYPES } from '#shared/audio-formats.ts';
import type { EpisodeVersion } from '#shared/contract/downloads.ts';
import type { Settings } from '#shared/contract/settings.ts';
import type { FeedItem } from '#shared/feed/model.ts';
import { sha256 } from '../../platform/text/digest.ts';
import type { EpisodeRow } from '../../store/episodes.ts';

type Alternate = NonNullable<FeedItem['podcast']['alternateEnclosures']>[number];
export type Integrity = NonNullable<Alternate['integrity']>;
export type Preference = Pick<Settings, 'preferred_format' | 'preferred_version'>;
export type MainEnclosure = Pick<
  EpisodeRow,
  'enclosure_url' | 'enclosure_type' | 'enclosure_length' | 'duration_seconds'
>;

export interface Version extends EpisodeVersion {
  /** URLs of the same bytes, in the order to try. */
  urls: string[];
  integrity: Integrity | null;
  /** Whether it may stand in for the main enclosure without being asked for by name. */
  isEquivalent: boolean;
}

const MAIN = 'main';
/** Below this a length is a placeholder, such as 1 or 1024. */
const MIN_REAL_LENGTH = 2000;
const NOT_THE_FILE = /mpegurl|dash\+xml|scpls|torrent|html/;
const NOT_THE_FILE_EXTENSIONS = new Set(['m3u', 'm3u8', 'mpd', 'pls', 'torrent']);
/** Tried on the media type and the codecs. Ogg that does not say what it holds is Vorbis. */
const FORMATS: [signs: RegExp, format: string][] = [
  [/^video\//, 'video'],
  [/opus/, 'opus'],
  [/flac/, 'flac'],
  [/ogg|vorbis/, 'vorbis'],
  [/aac|mp4|m4[ab]/, 'aac'],
  [/mpeg|mp3/, 'mp3'],
  [/wav/, 'wav'],
];

/** The files that the feed offers for an episode, main enclosure first. Empty without an enclosure. */
export function versionsOf(
  episode: MainEnclosure,
  alternates: readonly Alternate[],
  language: string | null,
): Version[] {
  const url = episode.enclosure_url;
  if (url === null) return [];
  const type = episode.enclosure_type ?? MEDIA_TYPES.get(extensionIn(url)) ?? '';
  const matching = alternates.filter((each) => each.sources?.some(({ uri }) => uri === url));
  // Some feeds mark their video as the default, whose hash would then fail the audio.
  const isDefault = (each: Alternate): boolean =>
    each.default === true && isFile(each) && mayBeSameType(each.type ?? type, type);
  const own =
    matching.find((each) => each.integrity) ?? matching[0] ?? alternates.find(isDefault) ?? {};
  const main: Version = {
    ...describe({ ...own, type: own.type ?? type }, [url, ...urlsOf(own)]),
    key: MAIN,
    isMain: true,
    length: own.length || episode.enclosure_length,
    isEquivalent: true,
  };
  const spoken = primaryLanguage(own.lang ?? language);
  const seen = new Map<string, number>();
  const others = alternates
    .filter((each) => each !== own && !matching.includes(each) && isFile(each))
    .map((each): Version => {
      const version = describe(each, urlsOf(each));
      // The key does not depend on the URL, which may change.
      const { type, codecs, bitrate, height, lang, rel, title } = each;
      const traits = JSON.stringify([type, codecs, bitrate, height, lang, rel, title]);
      const count = (seen.get(traits) ?? 0) + 1;
      seen.set(traits, count);
      return {
        ...version,
        key: sha256(`${traits}${count}`, 12),
        isMain: false,
        isEquivalent:
          (version.content === null || version.content === main.content) &&
          (version.format !== 'video' || main.format === 'video') &&
          (lang === undefined || primaryLanguage(lang) === spoken),
      };
    })
    .filter(({ urls }) => urls.length > 0);
  return [main, ...others];
}

/** The versions to try in turn. The main enclosure is always the last. */
export function downloadOrder(
  versions: readonly Version[],
  { preferred_format, preferred_version }: Preference,
  { chosen, seconds }: { chosen: string | null; seconds: number | null },
): Version[] {
  const [main] = versions;
  if (!main) return [];
  const picked = versions.find(({ key }) => key === chosen);
  if (picked) return [...new Set([picked, main])];
  const sizeOf = sizeEstimator(versions, seconds);
  const rank = (version: Version): number => {
    if (preferred_version === 'main') return Number(!version.isMain);
    // A main enclosure of unknown size counts as the largest. Any other version of unknown size comes last.
    const size = sizeOf(version) ?? (version.isMain ? Number.MAX_SAFE_INTEGER : null);
    if (size === null) return Number.MAX_VALUE;
    return preferred_version === 'smallest' ? size : -size;
  };
  const isOtherFormat = ({ format }: Version): number => Number(format !== preferred_format);
  const ranked = versions
    .filter(({ isEquivalent }) => isEquivalent)
    .sort((a, b) => isOtherFormat(a) - isOtherFormat(b) || rank(a) - rank(b));
  return ranked.slice(0, ranked.indexOf(main) + 1);
}

/** Puts lengths and bit rates on one scale. */
function sizeEstimator(
  versions: readonly Version[],
  seconds: number | null,
): (version: Version) => number | null {
  const lengthOf = ({ length }: Version): number | null =>
    length !== null && length >= MIN_REAL_LENGTH ? length : null;
  const implied = versions
    .map((version) => (version.bitrate ? ((lengthOf(version) ?? 0) * 8) / version.bitrate : 0))
    .find(Boolean);
  const duration = implied ?? seconds ?? 3600;
  return (version) =>
    lengthOf(version) ?? (version.bitrate ? (version.bitrate * duration) / 8 : null);
}

function describe(
  { type = '', codecs = '', rel, ...given }: Alternate,
  urls: string[],
): Omit<Version, 'key' | 'isMain' | 'isEquivalent'> {
  const extension = extensionIn(urls[0] ?? '');
  const isVideo = Boolean(given.height) && !type.startsWith('audio/');
  return {
    title: given.title ?? null,
    format: isVideo ? 'video' : formatOf(`${type} ${codecs} ${extension === 'opus' ? 'opus' : ''}`),
    length: given.length || null,
    bitrate: given.bitrate || null,
    height: given.height || null,
    language: given.lang ?? null,
    content: rel === undefined || rel.toLowerCase() === 'default' ? null : rel,
    urls: [...new Set(urls)],
    integrity: given.integrity ?? null,
  };
}

function formatOf(signs: string): string | null {
  return FORMATS.find(([pattern]) => pattern.test(signs.toLowerCase()))?.[1] ?? null;
}

function mayBeSameType(a: string, b: string): boolean {
  const family = (type: string): string | undefined => formatOf(type)?.replace('opus', 'vorbis');
  return (family(a) ?? family(b)) === (family(b) ?? family(a));
}

function isFile({ type = '' }: Alternate): boolean {
  return /^(audio\/|video\/|application\/ogg)/.test(type) && !NOT_THE_FILE.test(type);
}

function urlsOf({ sources = [] }: Alternate): string[] {
  return sources.flatMap(({ uri = '', contentType = '' }) => {
    if (!/^https?:\/\//i.test(uri) || !URL.canParse(uri) || NOT_THE_FILE.test(contentType))
      return [];
    const isOnion = new URL(uri).hostname.endsWith('.onion');
    return isOnion || NOT_THE_FILE_EXTENSIONS.has(extensionIn(uri)) ? [] : [uri];
  });
}

function extensionIn(url: string): string {
  return extensionOf(url.replace(/[?#].*/, ''));
}

function primaryLanguage(tag: string | null): string | undefined {
  return tag?.toLowerCase().split(/[-_]/)[0];
}
