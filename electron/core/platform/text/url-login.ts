const SCHEME = /^[a-z][a-z\d+.-]*:\/\//i;
const DELIMITER = /[/?#\\]/;
const ANY_HOST = /^([\p{L}\p{N}_.-]+|\[[\da-f:.]+\])(:\d{1,5})?(?=[/?]|$)/iu;
/** A name without a dot is more often a user's name, or a piece of a password. */
const LIKELY_HOST =
  /^(localhost|[\p{L}\p{N}_-]+(\.[\p{L}\p{N}_-]+)+\.?|\[[\da-f:.]+\])(:\d{1,5})?(?=[/?]|$)/iu;
/** What comes before an @ that is part of a path or a query: `/@ann`, `/feeds/ann@`, `?mail=ann@`. */
const PATH_OR_QUERY = /\/$|\/[^/]*\/|\?[^?=]*=/;
const MAX_LOGIN_LENGTH = 8000;

/** Where the login ends in what follows `//`, or -1. People type passwords without escaping them. */
function endOfLogin(afterScheme: string): number {
  const rest = afterScheme.slice(0, MAX_LOGIN_LENGTH);
  const authority = rest.split(DELIMITER, 1)[0] ?? '';
  const standard = authority.lastIndexOf('@');
  if (!authority.includes(':') || LIKELY_HOST.test(rest.slice(standard + 1))) return standard;
  const ends = [...rest.matchAll(/@/g)].map(({ index }) => index);
  const isHostAfter = (at: number, host: RegExp): boolean =>
    // A mistyped port must not make a piece of the password pass for the host.
    host.test(rest.slice(at + 1).replace(/^([\w.-]+):\w+(?=\/)/, at === standard ? '$&' : '$1'));
  const first = [standard, ...ends].find((at) => isHostAfter(at, ANY_HOST));
  if (first === undefined) return standard;
  const likely = ends.find((at) => at >= first && isHostAfter(at, LIKELY_HOST));
  return likely === undefined || PATH_OR_QUERY.test(rest.slice(first + 1, likely)) ? first : likely;
}

function decodeIfEscaped(text: string): string {
  try {
    return /[/?#\\ ]/.test(text) ? text : decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** Escapes the user name and password in a typed URL, so that a `#` or `/` in them does not end the host. */
export function escapeLogin(url: string): string {
  const scheme = SCHEME.exec(url)?.[0];
  const end = scheme === undefined ? -1 : endOfLogin(url.slice(scheme.length));
  if (scheme === undefined || end === -1) return url;
  const [user = '', ...password] = url.slice(scheme.length, scheme.length + end).split(':');
  const login = (password.length > 0 ? [user, password.join(':')] : [user])
    .map((part) => encodeURIComponent(decodeIfEscaped(part).toWellFormed()))
    .join(':');
  return scheme + login + url.slice(scheme.length + end);
}

/** A typed URL as it may be shown. If it cannot be read, everything up to its last @ may be a login. */
export function hideLogin(typed: string): string {
  const url = escapeLogin(typed);
  if (SCHEME.test(url) && URL.canParse(url)) return url.replace(/^([^/]*\/\/)[^/?#]*@/, '$1');
  const at = typed.lastIndexOf('@');
  const scheme = /^[^:]*:\/\//.exec(typed)?.[0] ?? '';
  // A title such as "Live: @home" is no URL.
  const hasLogin = scheme === '' ? /^[^\s:]+:\S/.test(typed.trim()) : true;
  return hasLogin && at >= scheme.length ? scheme + typed.slice(at + 1) : typed;
}

/** One slash is what remains of a URL that was taken for a file's path. */
const URL_START = String.raw`\b((?:https?|s?ftps?|wss?|feed|pcast|itpc|podcasts?|rss):[/\\]{1,2})`;
const UP_TO_SPACE = new RegExp(String.raw`${URL_START}(\S+)`, 'gi');
/** A colon with no port after it starts a password, which may hold spaces. */
const WITH_SPACES = new RegExp(
  String.raw`${URL_START}[^\s/:[]{1,200}:(?!\d+(?:[/?"')]|[.,:;]?(?:\s|$)))[^\s].{0,200}?@(?:\S*@)?(?=[\w[])`,
  'gi',
);

/** Takes the login out of every URL in a message that has a password. */
export function hidePasswords(message: string): string {
  if (!message.includes('@')) return message;
  return message
    .replace(UP_TO_SPACE, (whole, start: string, rest: string) => {
      const end = endOfLogin(rest.replace(/["'),.:;]{1,3}$/, ''));
      return rest.slice(0, end + 1).includes(':') ? start + rest.slice(end + 1) : whole;
    })
    .replace(WITH_SPACES, '$1');
}
