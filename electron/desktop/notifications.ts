import { Notification } from 'electron';
import { escapeText } from 'entities';
import { commandOf, type Notice } from '#shared/contract/app.ts';
import { APP_ICON } from './icons.ts';
import type { MainWindow } from './main-window.ts';

const MOST_KEPT = 20;
/** A notification that has been garbage-collected no longer hears its click. */
const recent: Notification[] = [];

/** A window in front shows the notice itself. */
export function notify(window: MainWindow, notice: Notice): void {
  if (window.isInFront) return;
  const { title, body } = notice;
  const notification = new Notification({
    title,
    // Linux reads the body as markup.
    body: process.platform === 'linux' ? escapeText(body) : body,
    icon: process.platform === 'darwin' ? undefined : APP_ICON,
  });
  notification.on('click', () => window.open(commandOf(notice)));
  if (recent.push(notification) > MOST_KEPT) recent.shift();
  notification.show();
}
