import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';

const ELECTRON_PACKAGE = path.join(import.meta.dirname, '..', 'node_modules', 'electron');

export function findOnPath(names: string[], PATH = process.env.PATH ?? ''): string | undefined {
  const folders = PATH.split(path.delimiter).filter(Boolean);
  const ending = process.platform === 'win32' ? '.exe' : '';
  return names
    .flatMap((name) => folders.map((folder) => path.join(folder, name + ending)))
    .find((file) => existsSync(file) && statSync(file).isFile());
}

export function hasDisplay(): boolean {
  const { DISPLAY, WAYLAND_DISPLAY } = process.env;
  return process.platform !== 'linux' || Boolean(DISPLAY) || Boolean(WAYLAND_DISPLAY);
}

/** Undefined leaves the choice to Playwright, which downloads a Chromium of its own. */
export function systemChromium(PATH?: string): string | undefined {
  return process.env.PODFERRY_CHROMIUM || findOnPath(['chromium', 'google-chrome'], PATH);
}

/** Never downloads, as importing the `electron` package would. */
export function installedElectron(): string | undefined {
  if (process.env.PODFERRY_ELECTRON) return process.env.PODFERRY_ELECTRON;
  const pointer = path.join(ELECTRON_PACKAGE, 'path.txt');
  if (!existsSync(pointer)) return undefined;
  const executable = path.join(ELECTRON_PACKAGE, 'dist', readFileSync(pointer, 'utf8'));
  return existsSync(executable) ? executable : undefined;
}

/** Downloads Electron's binary if need be. Undefined when that fails. */
export function obtainElectron(): string | undefined {
  const installed = installedElectron();
  if (installed) return installed;
  console.error("Downloading Electron's binary.");
  const { status, stderr } = spawnSync(
    process.execPath,
    [path.join(ELECTRON_PACKAGE, 'install.js')],
    { stdio: ['ignore', 'inherit', 'pipe'], encoding: 'utf8' },
  );
  if (status !== 0) console.error(/^\w*Error\b.*/m.exec(stderr)?.[0] ?? stderr);
  return installedElectron();
}

/** Chromium refuses to start as root with its process sandbox on. */
export const ELECTRON_FLAGS = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
