/** Reads `de`, `DE-at`, `de_AT`, `deu` and the first of a list. Null for anything else. */
export function localeOf(tag: string | null): Intl.Locale | null {
  const [found] =
    /^[a-z]{2,3}([-_][a-z]{4})?([-_]([a-z]{2}|\d{3}))?\b/i.exec(tag?.trim() ?? '') ?? [];
  if (found === undefined || /^und\b/i.test(found)) return null;
  // Feeds say Norwegian, and voices say Bokmål.
  return new Intl.Locale(found.replaceAll('_', '-').replace(/^nor?\b/i, 'nb'));
}
