import type { Sample } from './pack.ts';

/** How long a sample comes out. */
export function playedSeconds({ seconds: whole, edit }: Pick<Sample, 'seconds' | 'edit'>): number {
  return Math.max(Math.min(edit.to ?? whole, whole) - edit.from, 0) / edit.tempo;
}

/** In frames of the result. Transients are not among them: finding those takes the audio. */
export function plannedMarkers(
  { edit, cues }: Pick<Sample, 'edit' | 'cues'>,
  frames: number,
  sampleRate: number,
): number[] {
  const { markers, from, tempo } = edit;
  const grid = markers.mode === 'grid' ? markers.seconds : null;
  const times =
    grid === null
      ? markers.mode === 'manual'
        ? markers.times
        : markers.mode === 'source'
          ? cues
          : []
      : Array.from(
          { length: Math.floor(((frames / sampleRate) * tempo) / grid) },
          (_, at) => from + (at + 1) * grid,
        );
  const placed = times.map((time) => Math.floor(((time - from) / tempo) * sampleRate + 1e-4));
  return [...new Set(placed)].filter((frame) => frame >= 0 && frame < frames).sort((a, b) => a - b);
}
