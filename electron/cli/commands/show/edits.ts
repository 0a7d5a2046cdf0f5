import { EDIT_LIMITS, NO_EDITS, type ShowEdits } from '#shared/show-edits.ts';
import { numberFrom } from '../../command.ts';
import {
  checkedRequest,
  flagRows,
  orNone,
  readFlags,
  repeatable,
  textOfLength,
  type Flags,
} from '../../flags.ts';
import type { ShowSection } from './section.ts';

const { minSpeed, maxSpeed, skipSeconds, titleLength } = EDIT_LIMITS;

const EDIT_FLAGS: Flags<ShowEdits> = {
  deviceSpeed: {
    usage: '--device-speed <x|none>',
    help: `its speed on every device, from ${minSpeed} to ${maxSpeed}; none follows the profile`,
    parse: orNone(numberFrom(minSpeed, maxSpeed)),
  },
  skipStartSeconds: {
    usage: '--skip-start <seconds>',
    help: 'leave out the start of each episode, on devices and in the window',
    parse: numberFrom(0, skipSeconds),
  },
  skipEndSeconds: {
    usage: '--skip-end <seconds>',
    help: 'leave out the end of each episode',
    parse: numberFrom(0, skipSeconds),
  },
  skipChapters: {
    usage: '--skip-chapter <words>',
    help: 'leave out chapters with these words in the title; repeatable, and "" skips none',
    parse: (text, earlier) =>
      repeatable(textOfLength(0, titleLength))(text, earlier).filter(Boolean),
  },
};

export const EDITS: ShowSection = {
  flags: EDIT_FLAGS,
  plan({ command, show }) {
    const given = readFlags(command, EDIT_FLAGS, NO_EDITS);
    if (Object.keys(given).length === 0) return { requests: [] };
    return { requests: [checkedRequest('processing.setShowEdits', { showId: show.id, ...given })] };
  },
  async describe({ client, show }) {
    const edits = await client.call('processing.showEdits', { showId: show.id });
    return { json: edits, rows: flagRows(EDIT_FLAGS, edits) };
  },
};
