import path from 'node:path';

const inIcons = (name: string): string => path.join(__dirname, '..', 'resources', 'icons', name);

const TRAY_ICONS: Partial<Record<NodeJS.Platform, string>> = {
  // macOS tints an image whose name ends in Template to suit the menu bar.
  darwin: 'trayTemplate.png',
  win32: 'tray.ico',
};

export const APP_ICON = inIcons('icon.png');
export const TRAY_ICON = inIcons(TRAY_ICONS[process.platform] ?? 'tray.png');
