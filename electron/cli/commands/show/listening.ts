import { MAX_SATS_PER_MINUTE } from '#shared/contract/extras/value.ts';
import { numberFrom, wholeNumber } from '../../command.ts';
import { checkedRequest, flagRows, readFlags, toggle, type Flags } from '../../flags.ts';
import type { ShowSection } from './section.ts';

const PLAYBACK_FLAGS: Flags<{ speed: number; allowsPictures: boolean }> = {
  speed: {
    usage: '--playback-speed <x>',
    help: 'its speed in the window, from 0.5 to 3; files on devices stay as they are',
    parse: numberFrom(0.5, 3),
  },
  allowsPictures: toggle(
    '--pictures',
    'load the pictures in its notes and chapters without asking',
  ),
};

export const PLAYBACK: ShowSection = {
  flags: PLAYBACK_FLAGS,
  plan({ command, show }) {
    const given = readFlags(command, PLAYBACK_FLAGS, { speed: 1, allowsPictures: false });
    if (Object.keys(given).length === 0) return { requests: [] };
    return { requests: [checkedRequest('listening.configure', { showId: show.id, ...given })] };
  },
  async describe({ client: { call }, show: { id: showId } }) {
    const { speed, allowsPictures } = await call('listening.showExtras', { showId });
    return {
      json: { playbackSpeed: speed, allowsPictures },
      rows: flagRows(PLAYBACK_FLAGS, { speed, allowsPictures }),
    };
  },
};

const STREAMING_FLAGS: Flags<{ satsPerMinute: number }> = {
  satsPerMinute: {
    usage: '--sats-per-minute <n>',
    help: 'pay this as you listen, if a wallet is connected; 0 is off',
    parse: wholeNumber(0, MAX_SATS_PER_MINUTE),
  },
};

export const STREAMING: ShowSection = {
  flags: STREAMING_FLAGS,
  plan({ command, show }) {
    const { satsPerMinute } = readFlags(command, STREAMING_FLAGS, { satsPerMinute: 0 });
    if (satsPerMinute === undefined) return { requests: [] };
    return { requests: [checkedRequest('value.setRate', { showId: show.id, satsPerMinute })] };
  },
  async describe({ client, show }) {
    const { satsPerMinute } = await client.call('value.terms', { target: { showId: show.id } });
    return { json: { satsPerMinute }, rows: flagRows(STREAMING_FLAGS, { satsPerMinute }) };
  },
};
