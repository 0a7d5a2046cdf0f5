import { spawn, type ChildProcess } from 'node:child_process';
import { ELECTRON_FLAGS, hasDisplay, obtainElectron } from './machine.ts';

/** Electron's executable, or undefined after saying why the desktop app cannot run here. */
export function usableElectron(): string | undefined {
  const electron = hasDisplay() ? obtainElectron() : undefined;
  if (electron === undefined) {
    explainFallback(
      hasDisplay() ? "Electron's binary could not be downloaded" : 'There is no display',
    );
  }
  return electron;
}

export function explainFallback(reason: string): void {
  console.error(`${reason}, so Podferry serves its interface to a browser instead.`);
}

export function launchDesktop(electron: string, words: string[]): ChildProcess {
  // Editors built on Electron leave this set in their terminals, and it turns Electron into Node.
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
  return spawn(electron, ['.', ...ELECTRON_FLAGS, ...words], { stdio: 'inherit', env });
}

export function launchWeb(words: string[]): ChildProcess {
  const serve = ['bin/podferry.cjs', 'serve', ...words.filter((word) => word !== '--hidden')];
  return spawn(process.execPath, serve, { stdio: 'inherit' });
}

export function onStop(listener: (signal: NodeJS.Signals) => void): void {
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) process.on(signal, listener);
}
