import { useEffect } from 'react';
import type { WindowCommand } from '#shared/contract/app.ts';
import { bridge, core } from '../api/core.ts';
import { hasOpenDialog } from '../components/Dialog.tsx';
import { matchesKeys } from '../components/keys.ts';
import { PLAYER_SHORTCUTS } from '../player/commands.ts';
import { LINKS } from '../routes.ts';
import { addFolderDevice } from '../screens/device/actions.ts';
import { addShow } from '../screens/add/AddBox.tsx';
import { exportShows, importShows } from '../screens/import/ImportDialog.tsx';
import { refreshShows } from '../screens/shows/actions.tsx';
import { goBack, navigate } from '../state/navigation.ts';
import { openShortcutSheet, type Shortcut } from './ShortcutSheet.tsx';

export const SEARCH_ID = 'search';

const focusSearch = (): void => document.getElementById(SEARCH_ID)?.focus();

export function showShortcuts(): void {
  openShortcutSheet(SHORTCUTS);
}

// A browser keeps Ctrl+N and Ctrl+R for itself.
const SHORTCUTS: (Shortcut & { run: () => unknown })[] = [
  { label: 'Search', keys: 'Mod+K', run: focusSearch },
  { label: 'Add a show', keys: bridge ? 'Mod+N' : 'N', run: addShow },
  { label: 'Refresh all shows', keys: bridge ? 'Mod+R' : 'R', run: refreshShows },
  ...LINKS.flatMap(({ label, keys, screen }) =>
    keys ? [{ label, keys, run: () => navigate(screen) }] : [],
  ),
  ...PLAYER_SHORTCUTS,
  { label: 'Back', keys: 'Alt+ArrowLeft', run: goBack },
  { label: 'Keyboard shortcuts', keys: '?', run: showShortcuts },
];

const COMMANDS = {
  'add-show': addShow,
  'add-folder': addFolderDevice,
  import: importShows,
  export: exportShows,
  refresh: refreshShows,
  search: focusSearch,
  shortcuts: showShortcuts,
};

function runCommand(command: WindowCommand): void {
  if (command.name === 'open') navigate(command.screen);
  else if (command.name === 'open-device') navigate('device', command.deviceId);
  else if (!hasOpenDialog()) void COMMANDS[command.name]();
}

function onKeyDown(event: KeyboardEvent): void {
  const target = event.target as Element;
  if (event.defaultPrevented || event.repeat || hasOpenDialog() || target.closest('[role=menu]'))
    return;
  const isTyping = target.matches('input:not([type=checkbox]), textarea, select');
  const shortcut = SHORTCUTS.find(
    ({ keys }) => matchesKeys(event, keys) && (!isTyping || keys.startsWith('Mod+')),
  );
  if (!shortcut) return;
  event.preventDefault();
  shortcut.run();
}

/** Follows the keyboard, and the native menu, tray and notifications. */
export function useCommands(): void {
  useEffect(() => core.on('app.command', runCommand), []);
  useEffect(() => {
    // Capturing, because React Aria's controls keep the keys pressed in them from bubbling.
    window.addEventListener('keydown', onKeyDown, true);
    return () => window.removeEventListener('keydown', onKeyDown, true);
  }, []);
}
