import { PLAYER_KEYS, type PlayerAction } from '#shared/player-keys.ts';
import { hasOpenDialog } from '../components/overlays/Dialog.tsx';
import { PLAYER_ACTIONS } from '../player/commands.ts';
import { usePlayer } from '../player/store.ts';
import { isOpen } from '../state/navigation.ts';
import { matchesKeys } from '../text/keys.ts';
import { isKeyTaken } from './focus.ts';

const ACTIONS = Object.keys(PLAYER_KEYS) as PlayerAction[];
const REPEATING: PlayerAction[] = ['back', 'forward', 'louder', 'quieter'];

/** Returns whether the key was the player's. */
export function handlePlayerKey(event: KeyboardEvent): boolean {
  if (isKeyTaken(event)) return false;
  const action = ACTIONS.find((each) =>
    PLAYER_KEYS[each].keys.some((keys) => matchesKeys(event, keys)),
  );
  if (!action) return false;
  // Nobody means to start an episode from a dialog or among samples, and a mute needs the bar to show it.
  const canStart = ['toggle', 'next'].includes(action) && !hasOpenDialog() && !isOpen('sampler');
  if (!usePlayer.getState().current && !canStart) return false;
  event.preventDefault();
  // Otherwise a button that was clicked would be pressed as well.
  event.stopPropagation();
  if (!event.repeat || REPEATING.includes(action)) PLAYER_ACTIONS[action]();
  return true;
}
