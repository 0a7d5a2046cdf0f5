const APP_SCHEME = /^(?:feed|pcast|itpc|podcasts?|rss):(?:\/\/)?(?:(https?):?\/\/)?/i;

/** One spelling for each feed, from an address as people type or paste it, or an app's link. */
export function normaliseFeedUrl(typed: string): string {
  // Those schemes stand for plain http, and a host that has https redirects there.
  const text = typed
    .trim()
    .replace(APP_SCHEME, (_link, scheme?: string) => `${scheme ?? 'http'}://`);
  const lacksScheme = /^(localhost|[\w-]+(\.[\w-]+)+)(:\d+)?(\/|\?|$)/.test(text);
  const address = lacksScheme ? `https://${text}` : text;
  if (!URL.canParse(address)) return text;
  const url = new URL(address);
  url.hash = '';
  return url.href;
}
