import { z } from 'zod';
import { AppError } from '#shared/errors.ts';
import type { Fingerprint } from '../platform/files/fingerprint.ts';
import { flatMapInSlices } from '../platform/jobs/in-slices.ts';
import { decodeText } from '../platform/text/decode.ts';
import { tryJson } from '../platform/text/json.ts';
import type { DeviceStorage } from '../storage/device-storage.ts';
import { STATE_FOLDER } from '../storage/paths.ts';
import { explainUnreadable } from './repair-advice.ts';

export const MANIFEST_FILE = `${STATE_FOLDER}/manifest.json`;
/** Entries that a running sync has added since it saved the manifest, one to a line. */
export const INTENTS_FILE = `${STATE_FOLDER}/intents.jsonl`;
/** For a file on its way between two names. */
export const MOVING_EXTENSION = '.move';

const VERSION = 1;
const MAX_BYTES = 64_000_000;

export function isMovingPath(path: string): boolean {
  return path.startsWith(`${STATE_FOLDER}/`) && path.endsWith(MOVING_EXTENSION);
}

export function staysOnDevice(path: string): boolean {
  const names = path.split('/');
  if (names[0]?.toLowerCase() === STATE_FOLDER && !isMovingPath(path)) return false;
  return names.every((name) => !/^[. ]*$|[\\:\p{Cc}]/u.test(name));
}

const devicePath = z.string().refine(staysOnDevice);

const entrySchema = z.looseObject({
  path: devicePath,
  /** `library:<id>` or `pack:<id>` */
  owner: z.string(),
  /** The owner's id for the file: an episode's id, or a key for a playlist or a sample. */
  episodeId: z.string(),
  kind: z.enum(['playlist', 'sample']).optional(),
  part: z.object({ number: z.int().min(1), count: z.int().min(1) }).optional(),
  /** Names the episode in a way that another library with the same feed arrives at too. */
  origin: z.string().default(''),
  /** A digest of what the name was made from, to say why a file is renamed. */
  details: z.string().default(''),
  size: z.int().min(0),
  hash: z.string().regex(/^[0-9a-f]{64}$/),
  marks: z.string().default(''),
  /** The time that the file had when it was last known to be ours. */
  modifiedMs: z.number().nullable().default(null),
  /** Its size at that time, if the player had added bytes to it. */
  grownTo: z.int().optional(),
  /** How the file was processed: in words for people, and as the data that is compared. */
  processing: z.string().nullable().default(null),
  recipe: z.unknown().optional(),
  /** The hash of the library's file, where this one differs from it. */
  sourceHash: z.string().optional(),
  seconds: z.number().min(0).optional(),
  speed: z.number().positive().optional(),
  /** How the file's time relates to the episode's, where something was cut or inserted. */
  timeMap: z
    .object({
      leadSeconds: z.number().min(0),
      speed: z.number().positive(),
      steps: z.string().regex(/^\d[\d ]*$/),
    })
    .optional()
    .catch(undefined),
  /** The position that the episode's files were cut for. */
  resumeSeconds: z.number().min(0).optional().catch(undefined),
  track: z.int().min(1).optional(),
  /** The number of the extra folder that it is in, because its own folder was full. */
  overflow: z.int().min(1).max(100_000).optional(),
  /** What `{order}` stands for in its name. Without a text, that is the plain number or date. */
  sortKey: z
    .object({
      basis: z.string(),
      text: z
        .string()
        .regex(/^[\w().-]{0,60}$/)
        .optional(),
    })
    .optional()
    .catch(undefined),
  /** Its place when the device's folders were last put in play order. */
  rank: z.int().min(0).optional(),
  /** Intent: the file was about to be written or removed, so it may not be there. */
  pending: z.literal(true).optional(),
  /** Intent: the file was about to move, through these paths. */
  movingTo: z.array(devicePath).optional(),
});

export type ManifestEntry = z.infer<typeof entrySchema>;

/** What an entry says about a file, beside where it is and what it holds. */
export type Labels = Pick<
  ManifestEntry,
  | 'episodeId'
  | 'origin'
  | 'details'
  | 'kind'
  | 'part'
  | 'overflow'
  | 'sortKey'
  | 'track'
  | 'seconds'
  | 'speed'
  | 'resumeSeconds'
>;

export interface Manifest {
  state: 'read' | 'missing' | 'damaged';
  entries: ManifestEntry[];
  /** Entries that were malformed or led out of the device. */
  ignored: number;
  /** A sync was cut off and left `INTENTS_FILE`, whose entries are included. */
  hasIntents: boolean;
}

export function placesOf(entry: ManifestEntry): string[] {
  return [entry.path, ...(entry.movingTo ?? [])];
}

/** The name that it has when it is not between two. */
export function realName(entry: ManifestEntry): string {
  return placesOf(entry).find((place) => !isMovingPath(place)) ?? entry.path;
}

export function entryFor(
  owner: string,
  path: string,
  labels: Labels,
  { size, hash, marks }: Fingerprint,
): ManifestEntry {
  return { ...labels, path, owner, size, hash, marks, modifiedMs: null, processing: null };
}

export async function readManifest(storage: DeviceStorage): Promise<Manifest> {
  const saved = await readSaved(storage);
  const log = await storage.read(INTENTS_FILE, MAX_BYTES);
  // A line that was cut off describes a file that was never begun.
  const intents = (log?.toString().split('\n') ?? []).flatMap(
    (line) => entrySchema.safeParse(tryJson(line)).data ?? [],
  );
  return { ...saved, entries: [...saved.entries, ...intents], hasIntents: log !== null };
}

async function readSaved(storage: DeviceStorage): Promise<Omit<Manifest, 'hasIntents'>> {
  const bytes = await storage.read(MANIFEST_FILE, MAX_BYTES).catch((error: unknown) => {
    throw explainUnreadable(error);
  });
  if (!bytes) return { state: 'missing', entries: [], ignored: 0 };
  const json = tryJson(decodeText(bytes));
  if ((z.object({ version: z.number() }).safeParse(json).data?.version ?? 0) > VERSION) {
    throw new AppError('newer-format', 'A newer Podferry filled this device. Update to sync it.');
  }
  const files = z.object({ files: z.array(z.unknown()) }).safeParse(json).data?.files;
  if (!files) return { state: 'damaged', entries: [], ignored: 0 };
  const entries = files.flatMap((file) => entrySchema.safeParse(file).data ?? []);
  return { state: 'read', entries, ignored: files.length - entries.length };
}

export function formatEntry(entry: ManifestEntry): string {
  return JSON.stringify(entrySchema.parse(entry));
}

/** The same entries always give the same text, one to a line. */
export async function formatManifest(entries: readonly ManifestEntry[]): Promise<string> {
  const lines = (await flatMapInSlices(entries, formatEntry)).sort();
  return `{"version":${VERSION},"files":[\n${lines.join(',\n')}\n]}\n`;
}
