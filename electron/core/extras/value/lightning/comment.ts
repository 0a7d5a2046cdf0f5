import type { Batch, Order } from '../ledger.ts';

/** A title cut shorter than this says nothing. */
const MIN_NAME_LENGTH = 8;
const MAX_NAME_LENGTH = 80;

/** A cut may fall inside a pair of surrogates. */
const cut = (text: string, length: number): string =>
  text.slice(0, length).replace(/\p{Surrogate}$/u, '');

/**
 * The comment is all that an LNURL payment tells its recipient, so it names the show, episode and
 * sender. The `rss::payment` form would need a web page for each payment, which Podferry cannot host.
 */
export function lnurlComment(
  { kind, message }: Batch,
  { about }: Order,
  { senderName, maxLength }: { senderName: string; maxLength: number },
): string {
  const said = message === '' ? '' : `: ${message}`;
  // A long message gives up to half of the room to the names.
  const room = Math.max(maxLength - said.length, maxLength / 2);
  for (let length = MAX_NAME_LENGTH; length >= MIN_NAME_LENGTH; length -= 1) {
    const short = (name: string): string =>
      name.length > length ? `${cut(name, length - 1)}…` : name;
    const names = [
      `${kind === 'boost' ? 'Boost' : 'Streaming'} for ${short(about.showTitle)}`,
      about.episodeTitle ? ` - ${short(about.episodeTitle)}` : '',
      senderName ? ` from ${short(senderName)}` : '',
    ].join('');
    if (names.length <= room) return cut(names + said, maxLength);
  }
  return cut(message || about.showTitle, maxLength);
}
