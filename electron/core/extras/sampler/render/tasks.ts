import { closeSync, openSync, statSync, writeFileSync } from 'node:fs';
import type { SlotFile } from '#shared/sampler/layout.ts';
import type { SampleFormat, SamplerSpec } from '#shared/sampler/specs.ts';
import { plannedMarkers } from '#shared/sampler/timing.ts';
import { writeSliceFile } from '../../../formats/wav/slice-file.ts';
import { readWavFacts, SAMPLE_BYTES, wavFrame } from '../../../formats/wav/wav.ts';
import { withBytes } from '../../../platform/media/byte-source.ts';
import type { Decoding } from './decode.ts';
import { normalisingGain } from './level.ts';
import { blocksOf, type Pcm } from './pcm.ts';
import { findTransients } from './transients.ts';

/** A decoded sound, with what is left to do to it. */
export interface Analysed {
  pcm: Pcm;
  frames: number;
  markers: number[];
  gain: number;
  fadeInFrames: number;
  fadeOutFrames: number;
}

export async function analyseSound({ source, pcm, edit }: Decoding): Promise<Analysed> {
  const frames = Math.floor(statSync(pcm.file).size / 4 / pcm.channels);
  const cues =
    edit.markers.mode === 'source' ? ((await withBytes(source, readWavFacts))?.cues ?? []) : [];
  const fade = (seconds: number): number =>
    Math.min(Math.round((seconds / edit.tempo) * pcm.sampleRate), frames);
  return {
    pcm,
    frames,
    markers:
      edit.markers.mode === 'transients'
        ? findTransients(pcm)
        : plannedMarkers({ edit, cues }, frames, pcm.sampleRate),
    gain: edit.normalize ? normalisingGain(pcm) : 1,
    fadeInFrames: fade(edit.fadeIn),
    fadeOutFrames: fade(edit.fadeOut),
  };
}

interface SoundToWrite {
  spec: SamplerSpec;
  placed: SlotFile;
  sounds: Analysed[];
  target: string;
}

/** Writes one file of an export. Returns the slice file, for a sampler that keeps its markers in one. */
export function writeSound({ spec, placed, sounds, target }: SoundToWrite): Uint8Array | null {
  const { format } = spec;
  const frames = Math.max(placed.frames, Math.ceil((spec.minSeconds ?? 0) * format.sampleRate));
  const frame =
    format.container === 'wav'
      ? wavFrame(format, frames, spec.markers === 'cue' ? placed.markers : [])
      : null;
  const output = openSync(target, 'wx');
  try {
    if (frame) writeFileSync(output, frame.head);
    placed.segments.forEach(({ start, frames: length }, index) => {
      const sound = sounds[index] as Analysed;
      let position = start;
      for (const block of blocksOf(sound.pcm, start, length)) {
        shape(block, position, sound);
        writeFileSync(output, encode(block, format));
        position += block.length / format.channels;
      }
    });
    const silentSamples = (frames - placed.frames) * format.channels;
    writeFileSync(output, Buffer.alloc(silentSamples * SAMPLE_BYTES[format.encoding]));
    if (frame) writeFileSync(output, frame.tail);
  } finally {
    closeSync(output);
  }
  const hasSlices = spec.markers === 'ot' && placed.markers.length > 0;
  return hasSlices ? writeSliceFile(frames, format.sampleRate, placed.markers) : null;
}

function shape(
  block: Float32Array,
  position: number,
  { pcm: { channels }, frames, gain, fadeInFrames, fadeOutFrames }: Analysed,
): void {
  const isFading =
    position < fadeInFrames || position + block.length / channels > frames - fadeOutFrames;
  if (gain === 1 && !isFading) return;
  for (let at = 0; at < block.length; at += 1) {
    const frame = position + Math.floor(at / channels);
    const rising = isFading && frame < fadeInFrames ? frame / fadeInFrames : 1;
    const falling =
      isFading && frame >= frames - fadeOutFrames ? (frames - 1 - frame) / fadeOutFrames : 1;
    block[at] = (block[at] as number) * gain * rising * falling;
  }
}

function encode(block: Float32Array, { encoding }: SampleFormat): Uint8Array {
  if (encoding === 'f32') return new Uint8Array(block.buffer, block.byteOffset, block.byteLength);
  const width = SAMPLE_BYTES[encoding];
  const scale = 2 ** (width * 8 - 1);
  const bytes = new Uint8Array(block.length * width);
  for (let at = 0, to = 0; at < block.length; at += 1) {
    const value = Math.max(-scale, Math.min(scale - 1, Math.round((block[at] as number) * scale)));
    for (let shift = 0; shift < width * 8; shift += 8) bytes[to++] = value >> shift;
  }
  return bytes;
}
