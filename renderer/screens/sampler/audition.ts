import { useEffect, useMemo } from 'react';
import { createStore } from 'zustand';
import { FULL_SCALE, pcmRoute, type OpenSound } from '#shared/contract/extras/waveform.ts';
import { AppError } from '#shared/errors.ts';
import { reportError } from '../../api/act.ts';
import { pause } from '../../player/player.ts';

const CHUNK_SECONDS = 8;
const AHEAD_SECONDS = 4;
const TICK_MS = 30;

export interface Passage {
  start: number;
  end: number;
  fadeIn?: number;
  fadeOut?: number;
}

/** Plays PCM from the core a few seconds at a time, so that what is heard is where it is drawn. */
export class Audition {
  readonly state = createStore(() => ({ position: 0, isPlaying: false }));
  readonly #sound: OpenSound | undefined;
  #playing: { controller: AbortController; passage: Passage } | null = null;

  constructor(sound: OpenSound | undefined) {
    this.#sound = sound;
  }

  get position(): number {
    return this.state.getState().position;
  }

  /** Plays from the present position if that is inside the passage, or else from its start. */
  toggle(passage: Passage): void {
    if (this.#playing) {
      this.stop();
      return;
    }
    const isInside = this.position >= passage.start && this.position < passage.end;
    this.play(passage, isInside ? this.position : passage.start);
  }

  play(passage: Passage, from = passage.start): void {
    this.stop();
    if (!this.#sound) return;
    pause();
    const controller = new AbortController();
    this.#playing = { controller, passage };
    this.state.setState({ position: from, isPlaying: true });
    void this.#run(this.#sound, passage, from, controller.signal)
      .catch((error: unknown) => controller.signal.aborted || reportError(error))
      .then(() => controller.signal.aborted || this.stop());
  }

  seek(position: number): void {
    const passage = this.#playing?.passage;
    if (passage && position >= passage.start && position < passage.end) {
      this.play(passage, position);
      return;
    }
    this.stop();
    this.state.setState({ position });
  }

  stop(): void {
    this.#playing?.controller.abort();
    this.#playing = null;
    this.state.setState({ isPlaying: false });
  }

  async #run(sound: OpenSound, passage: Passage, from: number, signal: AbortSignal): Promise<void> {
    const { key, sampleRate } = sound;
    const context = new AudioContext({ sampleRate });
    /** The context's time at which the sound's time would have been zero. */
    let origin: number | null = null;
    let frame = Math.round(from * sampleRate);
    let lastFrame = Math.round(passage.end * sampleRate);
    const heard = (): number =>
      origin === null ? from : Math.min(context.currentTime - origin, frame / sampleRate);
    const ticker = setInterval(() => {
      if (!signal.aborted) this.state.setState({ position: Math.max(from, heard()) });
    }, TICK_MS);
    async function waitUntil(seconds: number): Promise<void> {
      while (!signal.aborted && heard() < seconds)
        await new Promise((resolve) => setTimeout(resolve, TICK_MS));
    }
    try {
      while (frame < lastFrame) {
        const frames = Math.min(CHUNK_SECONDS * sampleRate, lastFrame - frame);
        const reply = await fetch(pcmRoute(key, frame, frames), { signal });
        if (!reply.ok) throw new AppError('not-audio', await reply.text());
        const samples = new Int16Array(await reply.arrayBuffer());
        if (samples.length < frames * 2) lastFrame = frame + samples.length / 2;
        if (samples.length === 0) break;
        const buffer = toBuffer(samples, frame, sampleRate, passage);
        const source = new AudioBufferSourceNode(context, { buffer });
        source.connect(context.destination);
        // After a late chunk, the sound goes on from where it stopped.
        origin = Math.max(origin ?? -Infinity, context.currentTime + 0.02 - frame / sampleRate);
        source.start(origin + frame / sampleRate);
        frame += buffer.length;
        await waitUntil(frame / sampleRate - AHEAD_SECONDS);
      }
      await waitUntil(frame / sampleRate);
      if (!signal.aborted) this.state.setState({ position: passage.start });
    } finally {
      clearInterval(ticker);
      void context.close();
    }
  }
}

function toBuffer(
  samples: Int16Array,
  firstFrame: number,
  sampleRate: number,
  { start, end, fadeIn, fadeOut }: Passage,
): AudioBuffer {
  const buffer = new AudioBuffer({ length: samples.length / 2, numberOfChannels: 2, sampleRate });
  const [left, right] = [buffer.getChannelData(0), buffer.getChannelData(1)];
  for (let at = 0; at < left.length; at += 1) {
    const time = (firstFrame + at) / sampleRate;
    const rising = fadeIn ? Math.min(1, (time - start) / fadeIn) : 1;
    const falling = fadeOut ? Math.min(1, (end - time) / fadeOut) : 1;
    const gain = (rising * falling) / FULL_SCALE;
    left[at] = (samples[at * 2] as number) * gain;
    right[at] = (samples[at * 2 + 1] as number) * gain;
  }
  return buffer;
}

export function useAudition(sound: OpenSound | undefined): Audition {
  const audition = useMemo(() => new Audition(sound), [sound]);
  useEffect(() => () => audition.stop(), [audition]);
  return audition;
}
