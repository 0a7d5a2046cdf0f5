/** An MP3 frame draws on those before it, so decoding starts this early. */
const LEAD_SECONDS = 1;

/**
 * Makes ffmpeg give the very frames that a decode from the start would. `options` go before the
 * input, and `filters` where the audio is at `sampleRate`. A null `end` reads to the end.
 */
export function exactSeek(
  start: number,
  end: number | null,
  sampleRate: number,
): { options: string[]; filters: string[] } {
  // Whole seconds, so that no rounding comes into it. ffmpeg finds them by counting MP3 frames.
  const seek = Math.max(0, Math.floor(start / sampleRate) - LEAD_SECONDS);
  const skipped = seek * sampleRate;
  const trimEnd = end === null ? '' : `:end_sample=${end - skipped}`;
  return {
    options: [
      ...(seek > 0 ? ['-ss', String(seek)] : []),
      ...(end === null ? [] : ['-t', String(Math.ceil(end / sampleRate) - seek + 1)]),
    ],
    filters: start > 0 || end !== null ? [`atrim=start_sample=${start - skipped}${trimEnd}`] : [],
  };
}
