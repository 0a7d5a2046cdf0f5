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
  let times: readonly number[] = [];
  if (markers.mode === 'manual') times = markers.times;
  else if (markers.mode === 'source') times = cues;
  else if (markers.mode === 'grid') {
    const length = Math.floor(((frames / sampleRate) * tempo) / markers.seconds);
    times = Array.from({ length }, (_, at) => from + (at + 1) * markers.seconds);
  }
  const placed = times.map((time) => Math.floor(((time - from) / tempo) * sampleRate + 1e-4));
  return [...new Set(placed)].filter((frame) => frame >= 0 && frame < frames).sort((a, b) => a - b);
}
