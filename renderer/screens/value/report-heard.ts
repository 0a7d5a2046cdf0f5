import type { Playable } from '#shared/contract/listening.ts';
import type { Stretch } from '#shared/contract/extras/value.ts';
import { core } from '../../api/core.ts';
import { onHeard, usePlayer, type Heard } from '../../player/store.ts';
import { targetOf } from './target.ts';

const REPORT_SECONDS = 10;
/** A longer step is a jump in the media's clock, as when a live stream starts. */
const MAX_STEP_SECONDS = 15;
const MAX_STRETCHES = 50;

/** Tells the core what is heard, for streaming payments. Returns a function that stops it. */
export function reportHeard(): () => void {
  let open: { playable: Playable; speed: number; stretches: Stretch[] } | null = null;

  function report(stopped: boolean): void {
    if (!open) return;
    const { playable, speed, stretches } = open;
    open = stopped ? null : { ...open, stretches: [] };
    // Never sent again: a lost report costs the show seconds, a repeated one would cost the user.
    core
      .call('value.heard', { target: targetOf(playable), stretches, speed, stopped })
      .catch(() => undefined);
  }

  function add({ playable, speed, fromSeconds: from, toSeconds: to }: Heard): void {
    if (playable.kind === 'trailer' || to - from > MAX_STEP_SECONDS) return;
    if (open?.playable !== playable) report(true);
    open ??= { playable, speed, stretches: [] };
    open.speed = speed;
    const { stretches } = open;
    const last = stretches.at(-1);
    if (last?.to === from) last.to = to;
    else stretches.push({ from, to });
    const seconds = stretches.reduce((sum, each) => sum + each.to - each.from, 0);
    if (seconds >= REPORT_SECONDS || stretches.length >= MAX_STRETCHES) report(false);
  }

  const stops = [
    onHeard(add),
    usePlayer.subscribe(({ isPlaying }) => {
      if (!isPlaying) report(true);
    }),
  ];
  return () => stops.forEach((stop) => stop());
}
