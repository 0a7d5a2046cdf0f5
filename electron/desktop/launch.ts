import path from 'node:path';
import { app } from 'electron';
import { AppError } from '#shared/errors.ts';
import { setAutostartEntry } from './autostart-entry.ts';
import { flagsIn } from './opened.ts';

const FLAGS = flagsIn(process.argv);

/** A login item has no environment, so it names its library with `--home=`. */
export function chosenHome(): string | undefined {
  const flag = FLAGS.find((word) => word.startsWith('--home='));
  return flag?.slice('--home='.length) ?? process.env.PODFERRY_HOME;
}

export function startsDemo(): boolean {
  return FLAGS.includes('--demo');
}

export function startsHidden(): boolean {
  if (FLAGS.includes('--hidden')) return true;
  return process.platform === 'darwin' && app.getLoginItemSettings().wasOpenedAtLogin;
}

export async function setStartAtLogin(enabled: boolean): Promise<void> {
  const home = chosenHome();
  const words = [
    ...(app.isPackaged ? [] : [app.getAppPath()]),
    ...(home ? [`--home=${path.resolve(home)}`] : []),
    '--hidden',
  ];
  if (process.platform === 'linux') {
    // An AppImage runs from a mount whose name changes every time.
    const program = process.env.APPIMAGE ?? process.execPath;
    return setAutostartEntry(enabled ? [program, ...words] : null);
  }
  if (process.platform === 'win32') {
    // Electron quotes each word itself, although its types still advise doing it here.
    app.setLoginItemSettings({ openAtLogin: enabled, args: words });
    return;
  }
  if (enabled && !app.isPackaged) {
    const message = 'On macOS only the installed app can start at login, not one run by npm.';
    throw new AppError('unsupported', message);
  }
  app.setLoginItemSettings({ openAtLogin: enabled });
  if (enabled && !app.getLoginItemSettings().openAtLogin) {
    const message = 'macOS did not accept it. Allow Podferry under Login Items in System Settings.';
    throw new AppError('unsupported', message);
  }
}
