import { z } from 'zod';
import data from '../../resources/samplers.json' with { type: 'json' };
import { AppError } from '../errors.ts';

const specSchema = z.object({
  id: z.string(),
  name: z.string(),
  format: z.object({
    container: z.enum(['wav', 'raw']),
    sampleRate: z.int(),
    encoding: z.enum(['s16', 's24', 'f32']),
    channels: z.literal([1, 2]),
  }),
  layout: z.discriminatedUnion('kind', [
    z.object({ kind: z.literal('banks'), banks: z.int(), slots: z.int(), first: z.int() }),
    z.object({ kind: z.literal('reels'), names: z.string() }),
    z.object({ kind: z.literal('kits') }),
    z.object({ kind: z.literal('folder'), folder: z.string() }),
  ]),
  /** Where markers go: a cue chunk, a slice file beside the audio, or nowhere. */
  markers: z.enum(['cue', 'ot', 'none']),
  maxMarkers: z.int().optional(),
  /** Of one file. Longer audio is split. */
  maxSeconds: z.number().optional(),
  /** Shorter audio is padded with silence. */
  minSeconds: z.number().optional(),
  /** How much audio the sampler can load at once. */
  memorySeconds: z.number().optional(),
  radioSettings: z.boolean().default(false),
  /** The sampler records onto its own card. */
  records: z.boolean().default(false),
  /** No manual confirms its format. */
  unverified: z.boolean().default(false),
  /** What to do in place of copying to a card. */
  noCard: z.string().optional(),
});

export type SamplerSpec = z.infer<typeof specSchema>;
export type SampleFormat = SamplerSpec['format'];

let specs: SamplerSpec[] | undefined;

export function samplerSpecs(): SamplerSpec[] {
  return (specs ??= z.array(specSchema).parse(data));
}

export function samplerSpec(id: string): SamplerSpec {
  const spec = samplerSpecs().find((each) => each.id === id);
  if (spec) return spec;
  const known = samplerSpecs()
    .map((each) => each.id)
    .join(', ');
  throw new AppError('invalid-input', `There is no sampler "${id}". The known ones are ${known}.`);
}
