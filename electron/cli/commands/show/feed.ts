import { InvalidArgumentError } from 'commander';
import type { Show } from '#shared/contract/library.ts';
import { pick } from '../../../core/platform/pick.ts';
import { readStandardInput, wholeNumber, type CliCommand } from '../../command.ts';
import {
  checkedRequest,
  flagRows,
  isReset,
  orWord,
  readFlags,
  repeatable,
  textOfLength,
  toggle,
  type Flags,
} from '../../flags.ts';
import type { ShowSection } from './section.ts';

const PASSWORD = 'PODFERRY_FEED_PASSWORD';

const SUBSCRIPTION_FLAGS: Flags<Pick<Show, 'paused' | 'refreshMinutes' | 'tags'>> = {
  paused: toggle('--paused', 'refresh it only when it is named'),
  refreshMinutes: {
    usage: '--refresh-minutes <n|auto>',
    help: 'how often to check for new episodes; auto follows how often it publishes',
    parse: orWord('auto', null, wholeNumber(5, 525_600)),
    format: (minutes) => String(minutes ?? 'auto'),
  },
  tags: {
    usage: '--tag <tag>',
    help: 'repeatable, and replaces its tags',
    parse: repeatable(textOfLength(1, 100)),
  },
};

export const SUBSCRIPTION: ShowSection = {
  flags: SUBSCRIPTION_FLAGS,
  plan({ command, show }) {
    const defaults = { paused: false, refreshMinutes: null, tags: [] };
    const given = readFlags(command, SUBSCRIPTION_FLAGS, defaults);
    if (Object.keys(given).length === 0) return { requests: [] };
    return { requests: [checkedRequest('shows.configure', { showId: show.id, ...given })] };
  },
  describe: ({ show }) => ({
    json: pick(show, ['paused', 'refreshMinutes', 'nextRefreshAt', 'tags']),
    rows: flagRows(SUBSCRIPTION_FLAGS, show),
  }),
};

const LOGIN_FLAGS: Flags<{ username: string; isPiped: true; headers: Record<string, string> }> = {
  username: {
    usage: '--user <name>',
    help: `replace its login; the password comes from ${PASSWORD}`,
    parse: String,
    hasNoDefault: true,
  },
  isPiped: {
    usage: '--password-stdin',
    help: 'read the password from standard input instead',
    parse: () => true,
    hasNoDefault: true,
  },
  headers: {
    usage: '--header <name: value>',
    help: 'replace its login with one that sends this header; repeatable',
    parse: addHeader,
    hasNoDefault: true,
  },
};

export const LOGIN: ShowSection = {
  flags: LOGIN_FLAGS,
  group: 'login',
  async plan({ command, show: { id: showId } }) {
    const { username, isPiped, headers } = readFlags(command, LOGIN_FLAGS, {});
    if (isPiped && username === undefined) command.error('error: --password-stdin needs --user');
    if (username === undefined && !headers) {
      const removal = checkedRequest('shows.configure', { showId, login: null });
      return { requests: isReset(command, 'login') ? [removal] : [] };
    }
    const password = username === undefined ? '' : await readPassword(command, isPiped);
    const login = { username, password, headers };
    return { requests: [checkedRequest('shows.configure', { showId, login })] };
  },
  describe: ({ show: { hasLogin } }) => ({
    json: { hasLogin },
    rows: [['login', hasLogin ? 'saved' : 'none']],
  }),
};

/** Not from a flag, which other users of the computer could see. */
async function readPassword(command: CliCommand, isPiped = false): Promise<string> {
  if (isPiped) return (await readStandardInput()).replace(/\r?\n$/, '');
  return process.env[PASSWORD] ?? command.error(`error: set ${PASSWORD}, or use --password-stdin`);
}

export function addHeader(
  line: string,
  headers: Record<string, string> = {},
): Record<string, string> {
  const [, name, value] = /^([^:\s]+):\s*(.*)$/.exec(line) ?? [];
  if (name === undefined || value === undefined)
    throw new InvalidArgumentError('Write it as "Name: value".');
  return { ...headers, [name]: value };
}
