import path from 'node:path';
import {
  app,
  Menu,
  shell,
  type BrowserWindow,
  type ContextMenuParams,
  type MenuItemConstructorOptions as Item,
} from 'electron';
import type { WindowCommand } from '#shared/contract/app.ts';
import { PLAYER_KEYS, type PlayerAction } from '#shared/player-keys.ts';
import { VERSION } from '../core/platform/version.ts';
import { APP_ICON } from './icons.ts';

type ScreenName = Extract<WindowCommand, { name: 'open' }>['screen'];

const SEPARATOR: Item = { type: 'separator' };
const IS_MAC = process.platform === 'darwin';
/** Outside the asar archive, which no other program can read. */
const NOTICES = path.join(
  app.isPackaged ? process.resourcesPath : __dirname,
  'THIRD-PARTY-NOTICES.txt',
);

/**
 * The window handles these keys, since it knows when one is being typed. macOS cannot show a key
 * without taking it, so there it is a tooltip.
 */
function playbackMenu(send: (command: WindowCommand) => void): Item[] {
  const item = (action: PlayerAction): Item => {
    const { menu: label, keys } = PLAYER_KEYS[action];
    const hint = IS_MAC
      ? { toolTip: keys.join(' or ') }
      : { accelerator: keys[0].replace(/^\+$/, 'Plus'), registerAccelerator: false };
    return { label, ...hint, click: () => send({ name: 'player', action }) };
  };
  const groups: PlayerAction[][] = [
    ['toggle', 'back', 'forward', 'previous', 'next'],
    ['faster', 'slower'],
    ['louder', 'quieter', 'mute'],
  ];
  return groups.flatMap((group) => [SEPARATOR, ...group.map(item)]).slice(1);
}

export function installMenuBar(send: (command: WindowCommand) => void, homeFolder: string): void {
  const command = (label: string, given: WindowCommand, key?: string): Item => ({
    label,
    accelerator: key && `CmdOrCtrl+${key}`,
    click: () => send(given),
  });
  const link = (label: string, screen: ScreenName, key: string): Item =>
    command(label, { name: 'open', screen }, key);
  const settings = link('Settings', 'settings', ',');
  const onMac = (items: Item[], elsewhere: Item[] = []): Item[] => (IS_MAC ? items : elsewhere);

  app.setAboutPanelOptions({
    applicationName: 'Podferry',
    applicationVersion: VERSION,
    iconPath: APP_ICON,
  });
  const appMenu: Item[] = [
    ...[{ role: 'about' } as const, SEPARATOR, settings, SEPARATOR],
    ...(['services', 'hide', 'hideOthers', 'unhide'] as const).map((role) => ({ role })),
    ...[SEPARATOR, { role: 'quit' } as const],
  ];
  const file: Item[] = [
    command('Add a Show…', { name: 'add-show' }, 'N'),
    command('Add a Folder as a Device…', { name: 'add-folder' }),
    command('Import Shows…', { name: 'import' }),
    command('Export Shows as OPML…', { name: 'export' }),
    command('Refresh All Shows', { name: 'refresh' }, 'R'),
    SEPARATOR,
    ...onMac([], [settings, SEPARATOR]),
    { role: 'close', label: 'Close Window' },
    ...onMac([], [{ role: 'quit', accelerator: 'Ctrl+Q' }]),
  ];
  const view: Item[] = [
    command('Search', { name: 'search' }, 'K'),
    SEPARATOR,
    link('Shows', 'shows', '1'),
    link('Episodes', 'episodes', '2'),
    link('Downloads', 'downloads', '3'),
    link('Device Profiles', 'profiles', '4'),
    SEPARATOR,
    { role: 'resetZoom' },
    { role: 'zoomIn' },
    { role: 'zoomOut' },
    { role: 'togglefullscreen' },
    ...(app.isPackaged ? [] : [SEPARATOR, { role: 'toggleDevTools' } as const]),
  ];
  const help: Item[] = [
    command('Keyboard Shortcuts', { name: 'shortcuts' }),
    { label: 'Open the Library Folder', click: () => void shell.openPath(homeFolder) },
    { label: 'Third-Party Notices', click: () => void shell.openPath(NOTICES) },
    ...onMac([], [SEPARATOR, { role: 'about' }]),
  ];
  Menu.setApplicationMenu(
    Menu.buildFromTemplate([
      ...onMac([{ label: app.name, submenu: appMenu }]),
      { label: '&File', submenu: file },
      { role: 'editMenu' },
      { label: '&View', submenu: view },
      { label: '&Playback', submenu: playbackMenu(send) },
      ...onMac([{ role: 'windowMenu' }]),
      { role: 'help', submenu: help },
    ]),
  );
}

/** Electron gives text no context menu of its own. */
export function showEditMenu(window: BrowserWindow, target: ContextMenuParams): void {
  const { isEditable, selectionText, editFlags } = target;
  if (!isEditable && selectionText === '') return;
  Menu.buildFromTemplate([
    { role: 'cut', enabled: editFlags.canCut, visible: isEditable },
    { role: 'copy', enabled: editFlags.canCopy },
    { role: 'paste', enabled: editFlags.canPaste, visible: isEditable },
    { role: 'selectAll', visible: isEditable },
  ]).popup({ window });
}
