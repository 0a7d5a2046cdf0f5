import type { Move } from '../episodes/use-reordering.ts';

/** The order after a move, which puts the chosen episodes next to each other, as in a playlist. */
export function moved(order: readonly string[], episodeIds: readonly string[], to: Move): string[] {
  const chosen = new Set(episodeIds);
  const isChosen = (id: string): boolean => chosen.has(id);
  const others = order.filter((id) => !isChosen(id));
  const othersBefore = (index: number): number =>
    order.slice(0, Math.max(0, index)).filter((id) => !isChosen(id)).length;
  function place(): number {
    if (to === 'first') return 0;
    if (to === 'last') return others.length;
    if (to === 'up') return Math.max(0, othersBefore(order.findIndex(isChosen)) - 1);
    if (to === 'down') return othersBefore(order.findLastIndex(isChosen)) + 1;
    return othersBefore('before' in to ? order.indexOf(to.before) : order.indexOf(to.after) + 1);
  }
  const at = place();
  return [...others.slice(0, at), ...order.filter(isChosen), ...others.slice(at)];
}
