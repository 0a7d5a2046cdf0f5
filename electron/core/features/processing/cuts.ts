import type { Stretch } from '#shared/time-map.ts';
import type { Silence } from '../../platform/media/measure.ts';
import type { Span } from './spans.ts';

/** Kept at each end of a silence, so that no word is clipped and a pause is still a pause. */
const MARGIN_SECONDS = 0.2;
/** More cuts would not fit on a Windows command line. The longest silences are cut. */
const MAX_CUTS = 600;

/** The silences to take out of a span, counted in blocks of about 10 ms. */
export class Cuts {
  readonly #blockSamples: number;
  readonly #blockSeconds: number;
  readonly #ranges: [first: number, after: number][];

  constructor(silences: readonly Silence[], span: Span, sampleRate: number) {
    this.#blockSamples = Math.round(sampleRate / 100);
    this.#blockSeconds = this.#blockSamples / sampleRate;
    const block = (seconds: number): number =>
      Math.min(Math.round((seconds - span.start) / this.#blockSeconds), 2 ** 31);
    this.#ranges = silences
      .map(({ start, end }): [number, number] => [
        block(Math.max(start, span.start) + MARGIN_SECONDS),
        block(Math.min(end ?? Infinity, span.end ?? Infinity) - MARGIN_SECONDS),
      ])
      .filter(([first, after]) => after > first)
      .sort((a, b) => b[1] - b[0] - (a[1] - a[0]))
      .slice(0, MAX_CUTS)
      .sort((a, b) => a[0] - b[0]);
  }

  /** `silenceremove` differs between ffmpeg's versions, and does not tell what it took out. */
  get filters(): string[] {
    if (this.#ranges.length === 0) return [];
    const select = `aselect='${keeps(this.#ranges.flat(), true)}'`;
    return [`asetnsamples=n=${this.#blockSamples}:p=0`, select, 'asetpts=N/SR/TB'];
  }

  removed({ start }: Span): Stretch[] {
    return this.#ranges.map(([first, after]) => ({
      startSeconds: start + first * this.#blockSeconds,
      endSeconds: start + after * this.#blockSeconds,
    }));
  }
}

/** Whether block `n` stays, as a binary search: ffmpeg limits how deep an expression may be. */
function keeps(edges: number[], keptAtFirst: boolean): string {
  if (edges.length === 0) return keptAtFirst ? '1' : '0';
  const middle = edges.length >> 1;
  const before = keeps(edges.slice(0, middle), keptAtFirst);
  const after = keeps(edges.slice(middle + 1), keptAtFirst === (middle % 2 === 1));
  return `if(lt(n,${edges[middle]}),${before},${after})`;
}
