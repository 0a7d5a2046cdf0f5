import { z } from 'zod';

const seconds = z.number().min(0).max(1e6);

export const creditSchema = z.object({
  title: z.string().max(1000),
  author: z.string().max(1000).nullable().default(null),
  /** A name, a URL or a whole text. */
  license: z.string().max(50_000).nullable().default(null),
  url: z.string().max(8000).nullable().default(null),
});
export type Credit = z.infer<typeof creditSchema>;

/** What is done to a sound. Times are in the source's own seconds. */
export const editSchema = z.object({
  from: seconds.default(0),
  to: seconds.nullable().default(null),
  fadeIn: seconds.default(0),
  fadeOut: seconds.default(0),
  semitones: z.number().min(-24).max(24).default(0),
  tempo: z.number().min(0.25).max(4).default(1),
  normalize: z.boolean().default(false),
  markers: z
    .discriminatedUnion('mode', [
      z.object({ mode: z.enum(['source', 'none', 'transients']) }),
      z.object({ mode: z.literal('grid'), seconds: z.number().min(0.01).max(3600) }),
      z.object({ mode: z.literal('manual'), times: z.array(seconds).max(10_000) }),
    ])
    .default({ mode: 'source' }),
});
export type Edit = z.infer<typeof editSchema>;

export const packOptionsSchema = z.object({
  /** All sounds become one, with a marker at each boundary. */
  join: z.boolean().default(false),
  /** Radio Music: `00.raw`, so that the firmware's order is the slots' order. */
  padNames: z.boolean().default(false),
  placeholders: z.boolean().default(true),
  settings: z.string().default('default'),
  /** Rample: samples a voice. */
  layers: z.int().min(1).max(12).default(1),
});
export type PackOptions = z.infer<typeof packOptionsSchema>;

const sampleSchema = z.object({
  id: z.string(),
  name: z.string(),
  /** Its copy in the pack's own folder. */
  file: z.string(),
  /** Of the whole source, by its headers. */
  seconds: z.number(),
  /** The source's own cue points. */
  cues: z.array(z.number()),
  /** The preferred slot. The parts of a long sample push later samples along. */
  slot: z.int().min(0),
  edit: editSchema,
  credit: creditSchema.nullable(),
});
export type Sample = z.infer<typeof sampleSchema>;

export const packSchema = z.object({
  id: z.string(),
  name: z.string(),
  device: z.string(),
  options: packOptionsSchema,
  samples: z.array(sampleSchema),
});
export type Pack = z.infer<typeof packSchema>;
