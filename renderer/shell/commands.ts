import { useEffect } from 'react';
import { create } from 'zustand';
import { commandOf, type Notice, type WindowCommand } from '#shared/contract/app.ts';
import { QUEUE_ID } from '#shared/playlist-rule.ts';
import { bridge, core } from '../api/core.ts';
import { useQuery } from '../api/use-query.ts';
import { hasOpenDialog } from '../components/overlays/Dialog.tsx';
import { PLAYER_ACTIONS } from '../player/commands.ts';
import { LINKS } from '../routes.ts';
import { addShow, offerLink } from '../screens/add/AddBox.tsx';
import { addFolderDevice } from '../screens/device/actions.ts';
import { openDevice } from '../screens/device/tabs.ts';
import { exportShows, importShows, previewImport } from '../screens/import/ImportDialog.tsx';
import { clearInbox } from '../screens/inbox/InboxScreen.tsx';
import { NEW_PLAYLIST_ACTIONS } from '../screens/playlists/actions.ts';
import { downloadNew, refreshShows } from '../screens/shows/actions.tsx';
import { goBack, navigate } from '../state/navigation.ts';
import { toast, toastError, toastUntilDismissed } from '../state/toasts.ts';
import { undoLatest } from '../state/undo.ts';
import { matchesKeys } from '../text/keys.ts';
import { isTextField, watchClicks } from './focus.ts';
import { handlePlayerKey } from './player-keys.ts';
import { openShortcutSheet, type Shortcut } from './ShortcutSheet.tsx';

export const SEARCH_ID = 'search';

/** In a text field these keys are the field's own. */
const UNDO_KEYS = 'Mod+Z';

export interface Command {
  label: string;
  run: () => unknown;
}

/** Whether the search field shows its commands. */
export const useSearchCommands = create(() => ({ isOpen: false }));

function focusSearch(): void {
  const field = document.getElementById(SEARCH_ID) as HTMLInputElement | null;
  field?.focus();
  field?.select();
  useSearchCommands.setState({ isOpen: true });
}

export function showShortcuts(): void {
  openShortcutSheet(SHORTCUTS);
}

// A browser keeps Ctrl+N and Ctrl+R for itself.
const SHORTCUTS: (Shortcut & Command)[] = [
  { label: 'Search, or run a command', keys: 'Mod+K', run: focusSearch },
  { label: 'Add a show', keys: bridge ? 'Mod+N' : 'N', run: addShow },
  { label: 'Refresh all shows', keys: bridge ? 'Mod+R' : 'R', run: refreshShows },
  ...LINKS.flatMap(({ label, keys, screen }) =>
    keys ? [{ label, keys, run: () => navigate(screen) }] : [],
  ),
  { label: 'Undo a change on this screen', keys: UNDO_KEYS, run: undoLatest },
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

/** All that the search field can run. */
export function useCommandList(): Command[] {
  const playlists = useQuery('playlists.list', {}).data?.filter(({ id }) => id !== QUEUE_ID) ?? [];
  const devices = useQuery('devices.list', {}).data ?? [];
  const goTo = (name: string, ...route: Parameters<typeof navigate>): Command => ({
    label: `Go to ${name}`,
    run: () => navigate(...route),
  });
  return [
    ...LINKS.map(({ label, screen }) => goTo(label, screen)),
    ...devices.map(({ id, label }) => goTo(label, 'device', id)),
    ...playlists.map(({ id, name }) => goTo(name, 'playlist', id)),
    { label: 'Add a show…', run: addShow },
    { label: 'Refresh all shows', run: refreshShows },
    { label: 'Download new', run: downloadNew },
    { label: 'Clear the inbox', run: clearInbox },
    ...NEW_PLAYLIST_ACTIONS,
    { label: 'Add a folder as a device…', run: addFolderDevice },
    { label: 'Import…', run: importShows },
    { label: 'Export as OPML…', run: exportShows },
    { label: 'Undo', run: undoLatest },
    { label: 'Keyboard shortcuts', run: showShortcuts },
  ];
}

function runCommand(command: WindowCommand): void {
  if (command.name === 'open') navigate(command.screen);
  else if (command.name === 'open-device') openDevice(command.deviceId, command.tab);
  else if (command.name === 'open-show') navigate('show', command.showId);
  else if (command.name === 'player') PLAYER_ACTIONS[command.action]();
  else if (command.name === 'show-notice') showNotice(command.notice, toastUntilDismissed);
  // These go on top of any open dialog, since the system will not send them again.
  else if (command.name === 'open-link') offerLink(command.link);
  else if (command.name === 'open-file') void previewImport(command.path);
  else if (!hasOpenDialog()) void COMMANDS[command.name]();
}

function showNotice(notice: Notice, show = toast): void {
  const command = commandOf(notice);
  const action = command && { label: 'Open', run: () => runCommand(command) };
  // "Is plugged in" must not outlast "is safe to unplug".
  show(`${notice.title}. ${notice.body}`, action, notice.deviceId ?? undefined);
}

function onKeyDown(event: KeyboardEvent): void {
  const target = event.target as Element;
  if (event.defaultPrevented || handlePlayerKey(event)) return;
  if (event.repeat || hasOpenDialog() || target.closest('[role=menu]')) return;
  const isTyping = isTextField(target);
  // A drop-down list takes letters too, but has no undo of its own.
  if (target.matches('select') && !event.ctrlKey && !event.metaKey) return;
  const shortcut = SHORTCUTS.find(
    ({ keys }) =>
      matchesKeys(event, keys) && (!isTyping || (keys.startsWith('Mod+') && keys !== UNDO_KEYS)),
  );
  if (!shortcut) return;
  event.preventDefault();
  shortcut.run();
}

/** Follows the keyboard, and the native menu, tray and notifications. */
export function useCommands(): void {
  useEffect(() => core.on('app.command', runCommand), []);
  useEffect(watchClicks, []);
  useEffect(() => core.on('app.notice', showNotice), []);
  useEffect(() => core.on('podping.delayed', ({ message }) => toastError(message)), []);
  useEffect(() => {
    // Capturing, because React Aria's controls keep the keys pressed in them from bubbling.
    window.addEventListener('keydown', onKeyDown, true);
    return () => window.removeEventListener('keydown', onKeyDown, true);
  }, []);
}
