import { app } from 'electron';
import type { WindowCommand } from '#shared/contract/app.ts';
import { flagsIn, openedBy, openFile, openLink } from './opened.ts';

/** Shows the window, and passes it the command if there is one. */
type Open = (command?: WindowCommand) => void;

/** Hands over the requests that have come so far, and all later ones. */
export type OpenRequests = (open: Open) => void;

/** Must run before the app is ready: macOS does not repeat the file or link that started it. */
export function collectOpenRequests(): OpenRequests {
  const waiting: (WindowCommand | undefined)[] = openedBy(process.argv.slice(1), process.cwd());
  let deliver: Open = (command) => void waiting.push(command);

  // Starting Podferry again is the way back to the window on a desktop that shows no tray.
  app.on('second-instance', (_event, words, folder) => {
    if (!flagsIn(words).includes('--hidden')) deliver();
    for (const command of openedBy(words.slice(1), folder)) deliver(command);
  });
  app.on('open-file', (event, file) => {
    event.preventDefault();
    deliver(openFile(file));
  });
  app.on('open-url', (event, link) => {
    event.preventDefault();
    deliver(openLink(link));
  });

  return (open) => {
    deliver = open;
    for (const command of waiting.splice(0)) open(command);
  };
}
