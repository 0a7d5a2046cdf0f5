import { z } from 'zod';
import { AppError, messageOf } from '../errors.ts';
import { safeName } from '../naming/safe-name.ts';
import { DEFAULT_SPOKEN_TEMPLATE, parseSpokenTemplate } from '../naming/spoken-template.ts';
import { parseTemplate } from '../naming/template.ts';
import { describeIssues } from '../validation.ts';
import { processingFields } from './processing-options.ts';

/** One character and `.mp3`. */
const MIN_NAME_LENGTH = 5;

const folderPath = z
  .string()
  .transform((text) => text.replaceAll('\\', '/').replace(/^\/|\/$/g, ''))
  .refine(
    (text) => text === '' || text.split('/').every((name) => safeName(name) === name),
    'must be folder names that are valid on a player, joined by /',
  );
const limit = (min: number): z.ZodDefault<z.ZodNullable<z.ZodInt>> =>
  z.int().min(min).nullable().default(null);

const podcastTuiFields = {
  name: z.string().regex(/\S/, 'must not be empty').max(100),
  match_path_contains: z.string().nullable().default(null),
  filename_template: z.string(),
  max_filename_length: z.int().min(MIN_NAME_LENGTH).default(128),
  ascii_only: z.boolean().default(false),
  preserve_structure: z.boolean().default(true),
};

/** Every default leaves things as they are. */
const ownFields = {
  /** Labels and files in the root by which the profile is suggested for a new device. */
  suggest_for_labels: z.array(z.string().min(1)).default([]),
  suggest_for_files: z.array(z.string().min(1)).default([]),

  root_folder: folderPath.default('Podcasts'),
  transliterate: z.boolean().default(false),
  max_files_per_folder: limit(1),
  max_folder_depth: limit(0),
  max_path_length: limit(20),

  ...processingFields,
  /** Cuts off what has been heard. It depends on the episode, so it is no processing option. */
  start_at_position: z.boolean().default(false),
  /** Speaks `announce_template` before each file. */
  announce: z.boolean().default(false),
  announce_template: z.string().default(DEFAULT_SPOKEN_TEMPLATE),
  /** Without `number_tracks`, changes only the track numbers that would sort wrongly. */
  correct_tracks: z.boolean().default(false),

  play_order: z.enum(['oldest', 'newest', 'show', 'name']).default('oldest'),
  keep_order: z.boolean().default(false),

  playlist_format: z.enum(['none', 'm3u', 'm3u8']).default('none'),
  playlist_folder: folderPath.default('Playlists'),
  playlist_slash: z.enum(['/', '\\']).default('/'),
  playlist_line_end: z.enum(['lf', 'crlf']).default('lf'),
  playlist_encoding: z.enum(['utf-8', 'utf-8-bom', 'windows-1252']).default('utf-8'),
  /** Put before each path from the device's root. With null, paths are relative to the playlist. */
  playlist_base_path: z
    .string()
    .regex(/^\P{Cc}*$/u, 'must be one line')
    .nullable()
    .default(null),
};

/** Podcast TUI's format, with our own fields. Any that it may add are carried along untouched. */
export const profileSchema = z.looseObject({ ...podcastTuiFields, ...ownFields });

/** As it goes into config.json: Podferry's own fields are left out while at their defaults. */
export function storedProfile(profile: DeviceProfile): Record<string, unknown> {
  const defaults: Record<string, unknown> = z.object(ownFields).parse({});
  const isDefault = ([field, value]: [string, unknown]): boolean =>
    Object.hasOwn(defaults, field) && JSON.stringify(value) === JSON.stringify(defaults[field]);
  return Object.fromEntries(Object.entries(profile).filter((field) => !isDefault(field)));
}

export type DeviceProfile = z.infer<typeof profileSchema>;

/** "44,100" is left out, since its comma may group digits or start decimals. */
const NUMBER_TEXT = /^[+-]?(\d+(\.\d+|,\d\d?)?|\.\d+)$/;

function unquote(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(unquote);
  if (typeof value !== 'string') return value;
  const text = value.normalize('NFKC').trim().replace('−', '-').toLowerCase();
  if (text === 'true' || text === 'false') return text === 'true';
  return NUMBER_TEXT.test(text) ? Number(text.replace(',', '.')) : value;
}

/** Numbers and switches that are written as text, in the fields that take no text. */
function withoutQuotes(value: unknown): unknown {
  const fields = z.record(z.string(), z.unknown()).safeParse(value).data;
  if (!fields) return value;
  for (const [name, schema] of Object.entries<z.ZodType>(profileSchema.shape)) {
    const issues = name in fields ? schema.safeParse(fields[name]).error?.issues : [];
    if (issues?.some(({ code }) => code === 'invalid_type')) fields[name] = unquote(fields[name]);
  }
  return fields;
}

/** Checks the fields and the template. */
export function parseProfile(value: unknown): DeviceProfile {
  const name = z.object({ name: z.string().min(1) }).safeParse(value).data?.name;
  const subject = name === undefined ? 'A profile' : `The profile "${name}"`;
  const parsed = profileSchema.safeParse(withoutQuotes(value));
  if (!parsed.success) {
    throw new AppError(
      'invalid-profile',
      `${subject} is not valid. ${describeIssues(parsed.error)}`,
    );
  }
  try {
    parseTemplate(parsed.data.filename_template);
    if (parsed.data.title_template !== null) parseTemplate(parsed.data.title_template);
    parseSpokenTemplate(parsed.data.announce_template);
  } catch (error) {
    throw new AppError('invalid-profile', `${subject} is not valid. ${messageOf(error)}`);
  }
  return parsed.data;
}
