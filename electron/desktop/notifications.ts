import { Notification } from 'electron';
import { escapeText } from 'entities';
import { commandOf, type Notice } from '#shared/contract/app.ts';
import { APP_ICON } from './icons.ts';
import type { MainWindow } from './main-window.ts';

const MAX_KEPT = 20;
/** As many as the window shows at once. */
const MAX_MISSED = 3;

/** Shows notifications. One that the system does not show waits in the tray and the window. */
export class Notifier {
  /** Oldest first. They are cleared when the user comes to the window. */
  missed: readonly Notice[] = [];
  onMissedChange: (() => void) | undefined;
  readonly #window: MainWindow;
  /** A notification that has been garbage-collected no longer hears its click. */
  readonly #recent: Notification[] = [];

  constructor(window: MainWindow) {
    this.#window = window;
    window.onSeen = () => {
      for (const notice of this.missed) window.command({ name: 'show-notice', notice });
      this.#setMissed([]);
    };
  }

  /** A window in front shows the notice itself. */
  notify(notice: Notice): void {
    if (this.#window.isInFront) return;
    if (!Notification.isSupported()) {
      this.#miss(notice);
      return;
    }
    const { title, body } = notice;
    const notification = new Notification({
      title,
      // Linux reads the body as markup.
      body: process.platform === 'linux' ? escapeText(body) : body,
      icon: process.platform === 'darwin' ? undefined : APP_ICON,
    });
    notification.on('click', () => this.#window.open(commandOf(notice)));
    notification.on('failed', () => this.#miss(notice));
    if (this.#recent.push(notification) > MAX_KEPT) this.#recent.shift();
    notification.show();
  }

  #miss(notice: Notice): void {
    // The window may be in view without being in front.
    this.#window.command({ name: 'show-notice', notice });
    if (!this.#window.isInFront) this.#setMissed([...this.missed, notice].slice(-MAX_MISSED));
  }

  #setMissed(notices: readonly Notice[]): void {
    this.missed = notices;
    this.onMissedChange?.();
  }
}
