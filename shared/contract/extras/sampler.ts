import { z } from 'zod';
import type { ErrorCode } from '../../errors.ts';
import { creditSchema, editSchema, packOptionsSchema, type Pack } from '../../sampler/pack.ts';
import { radioValuesSchema, type RadioValues } from '../../sampler/radio-settings.ts';
import { filePath, id, ids, takes } from '../channel.ts';
import type { SyncPlan, SyncReport } from '../sync.ts';

// Device specs, slots and a pack's layout are pure, and are in shared/sampler for both sides. In the
// core, `sampleFile` (sampler/packs.ts) and `soundFile` (sampler/cards/sounds.ts) give a sound's file.

export interface SourceFailure {
  source: string;
  code: ErrorCode;
  message: string;
}

export interface AddedSamples {
  sampleIds: string[];
  errors: SourceFailure[];
}

export interface ExportReport {
  folder: string;
  /** The audio, from `folder`. */
  files: { path: string; source: string }[];
  warnings: string[];
  errors: SourceFailure[];
}

/** A sound on a card or in an exported folder. */
export interface CardSound {
  /** From the folder, with `/`. */
  path: string;
  /** Its bank or kit; empty where there are none. */
  group: string;
  seconds: number;
  /** In seconds, from its cue chunk or slice file. */
  markers: number[];
}

const name = z.string().trim().min(1).max(200);
const pack = { packId: id };

const cardRequest = {
  /** A pack is exported first, unless that is up to date. */
  source: z.union([z.object(pack), z.object({ folder: filePath, device: z.string().optional() })]),
  card: filePath,
  /** Add keeps what is there. Replace mirrors, and removes foreign files too. */
  replace: z.boolean().default(false),
  backup: z.boolean().default(true),
  /** The banks or kits to copy; all by default. */
  groups: z.array(z.string()).optional(),
  unticked: z.array(z.string()).default([]),
};

export const samplerChannels = {
  'packs.list': takes({}).returns<
    (Pick<Pack, 'id' | 'name' | 'device'> & { sampleCount: number })[]
  >(),
  'packs.get': takes(pack).returns<Pack>(),
  'packs.create': takes({ name, device: z.string() }).returns<Pack>(),
  'packs.update': takes({
    ...pack,
    name: name.optional(),
    device: z.string().optional(),
    options: packOptionsSchema.optional(),
  }).returns(),
  /** With its copies of the sources. */
  'packs.delete': takes(pack).returns(),
  /** A job of kind `sampler`. Copies files, folders and ZIP archives into free slots, from `slot` on. */
  'packs.addFiles': takes({
    ...pack,
    sources: z
      .array(z.object({ path: filePath, name: name.optional(), credit: creditSchema.optional() }))
      .min(1),
    slot: z.int().min(0).optional(),
  }).returns<AddedSamples>(),
  /** A job of kind `sampler`. The episode is downloaded if need be. */
  'packs.addEpisode': takes({
    ...pack,
    episodeId: id,
    name: name.optional(),
    edit: editSchema.prefault({}),
  }).returns<AddedSamples>(),
  /** `edit` replaces the whole edit. */
  'packs.editSample': takes({
    ...pack,
    sampleId: id,
    name: name.optional(),
    edit: editSchema.optional(),
  }).returns(),
  /** Into a slot of the layout. A sample that is there takes this one's place. */
  'packs.moveSample': takes({ ...pack, sampleId: id, slot: z.int().min(0) }).returns(),
  'packs.removeSamples': takes({ ...pack, sampleIds: ids }).returns(),
  /** A job of kind `sampler`. In the source's seconds, within the sample's region. */
  'packs.findTransients': takes({ ...pack, sampleId: id }).returns<number[]>(),
  /**
   * A job of kind `sampler`. Into the free slots of `out`; without it, into the pack's own folder,
   * which is made again only when the pack has changed, and serves for the preview.
   */
  'packs.export': takes({ ...pack, out: filePath.optional() }).returns<ExportReport>(),
  /** The same, for files that are in no pack. */
  'sampler.exportFiles': takes({
    device: z.string(),
    paths: z.array(filePath).min(1),
    out: filePath,
    edit: editSchema.prefault({}),
    options: packOptionsSchema.prefault({}),
  }).returns<ExportReport>(),

  /** `values` are what it changes in the default. */
  'radioSettings.list': takes({}).returns<
    { name: string; builtIn: boolean; values: RadioValues }[]
  >(),
  'radioSettings.save': takes({ name, values: radioValuesSchema }).returns(),
  'radioSettings.remove': takes({ name }).returns(),

  /** Writes nothing to the card. Recordings made on the module are among the warnings. */
  'cards.plan': takes(cardRequest).returns<SyncPlan>(),
  /** A job of kind `sync`. Its subject, and the `deviceId` of its `sync.progress` events, is `card`. */
  'cards.apply': takes({ ...cardRequest, digest: z.string().optional() }).returns<
    SyncReport & { backup: string | null }
  >(),
  /** In the device's order. */
  'cards.sounds': takes({ folder: filePath }).returns<CardSound[]>(),
  /** With its slice file. */
  'cards.deleteSound': takes({ folder: filePath, path: filePath }).returns(),
};

export interface SamplerEvents {
  /** Packs, or the Radio Music settings. */
  'packs.changed': null;
}
