const LEAD_CHARACTERS = 60;
const MAX_EXCERPT_LENGTH = 260;

/** Keeps the length, so that places in the result are places in the original. */
const fold = (text: string): string =>
  text.replace(/[^]/g, (letter) => letter.normalize('NFD').toLowerCase().charAt(0));

/** An excerpt around the first match, in parts: every second one is a word that was searched for. */
export function markWords(text: string, search: string): string[] {
  const words = fold(search.normalize()).match(/[\p{L}\p{N}]+/gu);
  if (!words) return [text];
  const pattern = new RegExp(
    `((?<![a-z])(?:${words.join('|')})|${words.filter((word) => !/^[a-z]/.test(word)).join('|') || '$^'})`,
    'u',
  );
  const first = text.length > MAX_EXCERPT_LENGTH ? fold(text).search(pattern) : 0;
  const from = Math.max(first - LEAD_CHARACTERS, 0);
  const to = from + MAX_EXCERPT_LENGTH;
  const excerpt = `${from > 0 ? '…' : ''}${text.slice(from, to)}${to < text.length ? '…' : ''}`;
  let done = 0;
  return fold(excerpt)
    .split(pattern)
    .map(({ length }) => excerpt.slice(done, (done += length)));
}
