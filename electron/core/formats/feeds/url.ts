import { escapeLogin } from '../../platform/text/url-login.ts';

const APP_SCHEME = /^(?:feed|pcast|itpc|podcasts?|rss):(?:\/\/)?(?:(https?):?\/\/)?/i;
/** `ann:secret@example.com/feed`, which would otherwise be a URL with the scheme `ann`. */
const STARTS_WITH_LOGIN = /^(?!mailto:|https?:)[^\s:/]+:(?!\/\/|\s).*@[\w-]+\.[\w-]/i;

/** Normalises a feed's URL, as people type or paste it, or as an app's link gives it. */
export function normaliseFeedUrl(typed: string): string {
  // Those schemes stand for plain http, and a host that has https redirects there.
  const text = typed
    .trim()
    .replace(APP_SCHEME, (_link, scheme?: string) => `${scheme ?? 'http'}://`);
  const lacksScheme = /^(localhost|[\w-]+(\.[\w-]+)+)(:\d+)?(\/|\?|$)/.test(text);
  const href = escapeLogin(lacksScheme || STARTS_WITH_LOGIN.test(text) ? `https://${text}` : text);
  if (!URL.canParse(href)) return text;
  const url = new URL(href);
  url.hash = '';
  return url.href;
}
