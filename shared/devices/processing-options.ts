import { z } from 'zod';
import type { Part } from '../naming/facts.ts';

type TagVersion = 'id3v1' | 'id3v2.3' | 'id3v2.4';

/**
 * What options ask of each stage. A field is absent unless its option is set, so a new option
 * changes neither a cache key nor the recipe of a copy that is already on a device.
 */
export interface Effects {
  audio: {
    formats?: string[];
    rates?: number[];
    channels?: number;
    speed?: number;
    lufs?: number | null;
    trimSilence?: boolean;
  };
  split: { by?: 'none' | 'chapters' | 'minutes' };
  tags: { version?: TagVersion; title?: string | null; cover?: 'keep' | 'none' | 'jpeg' };
}

type Stage = keyof Effects;

/** Everything that decides how audio is encoded. */
export interface AudioRecipe extends Omit<Effects['audio'], 'formats' | 'rates'> {
  extension: string;
  sampleRate: number;
  channels: number;
  /** Null for a lossless format. */
  kbps: number | null;
  speed: number;
  lufs: number | null;
  trimSilence: boolean;
}

/** Everything that decides a file's tags, except the track number. */
export interface TagRecipe extends Omit<Effects['tags'], 'cover'> {
  version: TagVersion;
  /** Null to keep the source's title. */
  title: string | null;
  cover: 'keep' | 'none' | { size: number };
}

interface SourceAudio {
  extension: string;
  sampleRate: number;
  channels: number;
}

/** A source file, and what processing makes of it. */
export interface Outcome {
  source: SourceAudio & { tagVersions: (TagVersion | null)[]; hasPictures: boolean };
  /** Null if the audio is not encoded again. */
  audio: AudioRecipe | null;
  part: Part | null;
  tags: TagRecipe;
  /** Null if Podferry cannot write tags in the resulting format. */
  tagFormat: 'id3' | 'other' | null;
}

interface Option<Value, In extends Stage> {
  /** What the option adds to the recipe. Not called while the option has its default. */
  effect: (value: Value) => Effects[In];
  /** Whether the source needs no work for this option. Facts not yet read are missing. */
  isMet?: (value: Value, source: Partial<SourceAudio>) => boolean;
  /** What the option changed in this file, for people. A file without any label is copied as it is. */
  label: (value: Value, outcome: Outcome) => string | false;
  /** Label even at the default, because other options can cause the same change. */
  alwaysLabel?: true;
}

type AnyOption = Option<unknown, Stage> & { stage: Stage };

const declared = new Map<z.ZodType, AnyOption>();

function option<Schema extends z.ZodDefault, In extends Stage>(
  stage: In,
  schema: Schema,
  declaration: Option<NonNullable<z.output<Schema>>, In>,
): Schema {
  declared.set(schema, { ...declaration, stage } as AnyOption);
  return schema;
}

const toggle = (): z.ZodDefault<z.ZodBoolean> => z.boolean().default(false);

/**
 * The profile's processing fields, in the order of their labels. Every default leaves a file as it
 * is. A plain schema only adjusts another option, and causes no processing by itself.
 */
export const processingFields = {
  accepted_formats: option(
    'audio',
    z.array(z.string().toLowerCase()).min(1).nullable().default(null),
    {
      effect: (formats) => ({ formats }),
      isMet: (formats, { extension }) => formats.some((format) => format === extension),
      label: (_, { audio, source }) =>
        !!audio && audio.extension !== source.extension && `to ${audio.extension.toUpperCase()}`,
      alwaysLabel: true,
    },
  ),
  accepted_sample_rates: option(
    'audio',
    z.array(z.int().min(8000).max(192_000)).min(1).nullable().default(null),
    {
      effect: (rates) => ({ rates }),
      isMet: (rates, { sampleRate }) => rates.some((rate) => rate === sampleRate),
      label: (_, { audio, source }) =>
        !!audio && audio.sampleRate !== source.sampleRate && `${audio.sampleRate / 1000} kHz`,
      alwaysLabel: true,
    },
  ),
  bitrate_kbps: z.int().min(16).max(320).nullable().default(null),
  mono: option('audio', toggle(), {
    effect: () => ({ channels: 1 }),
    isMet: (_, { channels }) => channels === 1,
    label: (_, { source }) => source.channels > 1 && 'mono',
  }),
  speed: option('audio', z.number().min(0.5).max(4).default(1), {
    effect: (speed) => ({ speed }),
    label: (speed) => `${speed}× speed`,
  }),
  loudness_lufs: option('audio', z.number().min(-31).max(-5).nullable().default(null), {
    effect: (lufs) => ({ lufs }),
    label: (lufs) => `${lufs} LUFS`,
  }),
  trim_silence: option('audio', toggle(), {
    effect: () => ({ trimSilence: true }),
    label: () => 'silence trimmed',
  }),

  split: option('split', z.enum(['none', 'chapters', 'minutes']).default('none'), {
    effect: (by) => ({ by }),
    label: (_, { part }) => !!part && `part ${part.number} of ${part.count}`,
  }),
  split_minutes: z.number().min(1).max(600).default(10),

  tag_version: option('tags', z.enum(['keep', 'id3v1', 'id3v2.3', 'id3v2.4']).default('keep'), {
    effect: (version) => (version === 'keep' ? {} : { version }),
    label: (version, { source, tagFormat }) =>
      tagFormat === 'id3' && source.tagVersions.join() !== version && version.replace('id', 'ID'),
  }),
  // The number depends on the device's other files, so the sync adds it to the recipe.
  number_tracks: option('tags', toggle(), { effect: () => ({}), label: () => 'numbered' }),
  title_template: option('tags', z.string().nullable().default(null), {
    effect: (title) => ({ title }),
    label: () => 'retitled',
  }),
  cover: option('tags', z.enum(['keep', 'none', 'jpeg']).default('keep'), {
    effect: (cover) => ({ cover }),
    label: (_, { source, tags: { cover } }) =>
      typeof cover === 'object' ? `${cover.size} px cover` : source.hasPictures && 'no cover',
  }),
  cover_size: z.int().min(32).max(3000).default(500),
};

type Values = Readonly<Record<string, unknown>>;

const OPTIONS = Object.entries(processingFields).flatMap(([name, schema]) => {
  const declaration = declared.get(schema);
  if (!declaration) return [];
  const fallback = JSON.stringify(schema.parse(undefined));
  const isSet = (profile: Values): boolean => JSON.stringify(profile[name]) !== fallback;
  return { ...declaration, name, isSet };
});

/** The stages that have work to do. While facts about the source are missing: that may have. */
export function stagesNeeded(profile: Values, source: Partial<SourceAudio> = {}): Set<Stage> {
  const needed = OPTIONS.filter(
    ({ name, isSet, isMet }) => isSet(profile) && !isMet?.(profile[name], source),
  );
  return new Set(needed.map(({ stage }) => stage));
}

export function effectsOf<In extends Stage>(profile: Values, stage: In): Effects[In] {
  const set = OPTIONS.filter((each) => each.stage === stage && each.isSet(profile));
  return Object.assign({}, ...set.map(({ name, effect }) => effect(profile[name]))) as Effects[In];
}

/** What differs from the source, for people. */
export function labelsOf(profile: Values, outcome: Outcome): string[] {
  return OPTIONS.filter(({ isSet, alwaysLabel }) => alwaysLabel ?? isSet(profile))
    .filter(({ stage }) => stage !== 'tags' || outcome.tagFormat !== null)
    .map(({ name, label }) => label(profile[name], outcome))
    .filter((label) => label !== false);
}
