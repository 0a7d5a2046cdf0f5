import type { Playable } from '#shared/contract/listening.ts';
import { plural } from '#shared/format.ts';
import { core } from '../api/core.ts';
import { toastError } from '../state/toasts.ts';

interface Skipped {
  episodeId: string;
  playable: Playable;
  reason: string;
}

/** The queue's episodes that have failed since the user last chose what to play. None is tried twice. */
export class SkippedEpisodes {
  readonly #all: Skipped[] = [];
  /** How many of them have been followed by an episode that played. */
  #leftBehind = 0;

  get ids(): string[] {
    return this.#all.map(({ episodeId }) => episodeId);
  }

  /** The first to fail since anything played. */
  get firstInARow(): Skipped | undefined {
    return this.#all[this.#leftBehind];
  }

  /** Null if nothing in the queue is left to try, and undefined if the episode is not part of it. */
  async nextAfter(episodeId: string): Promise<string | null | undefined> {
    try {
      if (!(await core.call('episodes.get', { episodeId })).queued) return undefined;
      return (await core.call('listening.next', { episodeId, skip: this.ids })).nextId;
    } catch {
      return undefined;
    }
  }

  add(skipped: Skipped): void {
    this.#all.push(skipped);
  }

  notePlaying(): void {
    this.#leftBehind = this.#all.length;
  }

  /** Each message takes the place of the one before. */
  report(): void {
    const [first, second] = this.#all;
    if (!first) return;
    const [message, details] = second
      ? [
          `${plural(this.#all.length, 'episode')} could not be played. They stay in the queue.`,
          this.#all.map(({ playable, reason }) => `${playable.title}: ${reason}`),
        ]
      : [`Skipped “${first.playable.title}”, which could not be played. ${first.reason}`];
    toastError(message, details, 'skipped');
  }
}
