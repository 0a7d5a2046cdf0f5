import path from 'node:path';
import { app, BrowserWindow, nativeTheme, screen } from 'electron';
import type { WindowCommand } from '#shared/contract/app.ts';
import type { AppEvent } from '#shared/contract/index.ts';
import { APP_ICON } from './icons.ts';
import { IPC } from './ipc-names.ts';
import { showEditMenu } from './menu.ts';
import { INTERFACE_URL } from './urls.ts';
import { placeWindow, readWindowState, saveWindowState, MIN_SIZE } from './window-state.ts';

/**
 * The one window, made when first opened. Closing only hides it, so that what it has started, such
 * as a download that ends in a sync, carries on.
 */
export class MainWindow {
  /** Called when the user opens the window, or turns to it. */
  onSeen: (() => void) | undefined;
  #window: BrowserWindow | undefined;
  #ready: Promise<unknown> = Promise.resolve();

  get current(): BrowserWindow | undefined {
    return this.#window?.isDestroyed() ? undefined : this.#window;
  }

  get isInFront(): boolean {
    return this.current !== undefined && this.current.isVisible() && this.current.isFocused();
  }

  open(command?: WindowCommand): void {
    const window = this.current;
    if (window) {
      if (window.isMinimized()) window.restore();
      window.show();
    } else {
      this.#window = this.#create();
    }
    if (command) this.command(command);
    this.onSeen?.();
  }

  /** Waits for the page to load. With no window, it does nothing. */
  command(command: WindowCommand): void {
    void this.#ready.then(() => this.send({ name: 'app.command', payload: command }));
  }

  send(event: AppEvent): void {
    this.current?.webContents.send(IPC.event, event);
  }

  /** For quitting. */
  destroy(): void {
    if (this.current) remember(this.current);
    this.current?.destroy();
  }

  #create(): BrowserWindow {
    const saved = readWindowState(stateFile());
    const screens = [screen.getPrimaryDisplay(), ...screen.getAllDisplays()];
    const window = new BrowserWindow({
      ...placeWindow(
        saved?.bounds,
        screens.map(({ workArea }) => workArea),
      ),
      minWidth: MIN_SIZE.width,
      minHeight: MIN_SIZE.height,
      title: 'Podferry',
      icon: APP_ICON,
      backgroundColor: nativeTheme.shouldUseDarkColors ? '#1a1c20' : '#ffffff',
      webPreferences: {
        preload: path.join(__dirname, 'preload.cjs'),
        sandbox: true,
        contextIsolation: true,
        nodeIntegration: false,
        spellcheck: false,
      },
    });
    if (saved?.maximized) window.maximize();

    const page = window.webContents;
    this.#ready = new Promise((resolve) => page.ipc.once(IPC.ready, resolve));
    page.on('context-menu', (_event, target) => showEditMenu(window, target));
    // The library lives in this process, so the next opening only needs a fresh page.
    page.on('render-process-gone', () => setImmediate(() => this.destroy()));
    window.on('focus', () => this.onSeen?.());
    window.on('close', (event) => {
      event.preventDefault();
      remember(window);
      hide(window);
    });
    void window.loadURL(INTERFACE_URL);
    return window;
  }
}

function stateFile(): string {
  return path.join(app.getPath('userData'), 'window.json');
}

function remember(window: BrowserWindow): void {
  saveWindowState(stateFile(), {
    bounds: window.getNormalBounds(),
    maximized: window.isMaximized(),
  });
}

/** On macOS, hiding a full-screen window would leave its space behind, black. */
function hide(window: BrowserWindow): void {
  if (process.platform !== 'darwin' || !window.isFullScreen()) {
    window.hide();
    return;
  }
  window.once('leave-full-screen', () => window.hide());
  window.setFullScreen(false);
}
