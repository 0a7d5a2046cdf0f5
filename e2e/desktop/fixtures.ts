import { spawn, type ChildProcess } from 'node:child_process';
import path from 'node:path';
import { _electron, expect, type ElectronApplication } from '@playwright/test';
import { skipReason } from '#testing/requirements.ts';
import { ELECTRON_FLAGS, hasDisplay, installedElectron } from '../../scripts/machine.ts';
import { test as base } from '../cli/podferry.ts';
import { windowOf } from '../support/window.ts';

const PROJECT = path.resolve(import.meta.dirname, '../..');
const executablePath = installedElectron();

/** What Electron runs, a folder or an app.asar, and additions to its environment. */
interface Target {
  app: string;
  variables?: NodeJS.ProcessEnv;
}

function launcher(folder: string, { app, variables }: Target) {
  const env = {
    ...process.env,
    ...variables,
    ELECTRON_RUN_AS_NODE: undefined,
    PODFERRY_HOME: path.join(folder, 'home'),
    XDG_CONFIG_HOME: path.join(folder, 'config'),
  };
  const apps: ElectronApplication[] = [];
  const children: ChildProcess[] = [];
  const problems: string[] = [];
  return {
    home: env.PODFERRY_HOME,
    config: env.XDG_CONFIG_HOME,
    async launch(...words: string[]) {
      const args = [app, ...ELECTRON_FLAGS, ...words];
      const electron = await _electron.launch({ executablePath, args, env, colorScheme: null });
      apps.push(electron);
      electron.context().on('weberror', (error) => problems.push(error.error().message));
      return desktopOf(electron);
    },
    /** Without Playwright, for a start that does not end in a window. */
    spawn(...words: string[]) {
      const child = spawn(executablePath, [app, ...ELECTRON_FLAGS, ...words], { env, cwd: folder });
      children.push(child);
      return child;
    },
    async dispose() {
      for (const child of children) child.kill('SIGKILL');
      for (const electron of apps) await electron.close();
      expect(problems).toEqual([]);
    },
  };
}

/** The tray and notifications are drawn by the system, so tests listen in on what it is handed. */
async function desktopOf(electron: ElectronApplication) {
  await electron.evaluate(({ Menu, Notification, Tray, shell }) => {
    const seen = (globalThis.seen = { tray: null, notifications: [], links: [] });
    const { setContextMenu } = Tray.prototype;
    Tray.prototype.setContextMenu = function (menu) {
      seen.tray = menu;
      setContextMenu.call(this, menu);
    };
    Notification.isSupported = () => true;
    Notification.prototype.show = function () {
      seen.notifications.push(this);
    };
    shell.openExternal = async (url) => void seen.links.push(url);

    // The app may have set its tray menu already, and only a search of the heap finds that one.
    const session = new (process.getBuiltinModule('node:inspector').Session)();
    const post = (method, parameters) => {
      let answer;
      session.post(method, parameters, (_error, result) => (answer = result));
      return answer;
    };
    session.connect();
    globalThis.menuPrototype = Menu.prototype;
    const { objectId } = post('Runtime.evaluate', { expression: 'menuPrototype' }).result;
    const { objects } = post('Runtime.queryObjects', { prototypeObjectId: objectId });
    const functionDeclaration = 'function () { globalThis.menus = this; }';
    post('Runtime.callFunctionOn', { objectId: objects.objectId, functionDeclaration });
    session.disconnect();
    const isTrayMenu = ({ items }) => items?.some(({ label }) => label === 'Open Podferry');
    const newest = (a, b) => b.items[0].commandId - a.items[0].commandId;
    seen.tray = globalThis.menus.filter(isTrayMenu).sort(newest)[0] ?? null;
  });
  return {
    electron,
    window: async () => windowOf(await electron.firstWindow()),
    closeWindow: () =>
      electron.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].close()),
    visibleWindows: () =>
      electron.evaluate(
        ({ BrowserWindow }) =>
          BrowserWindow.getAllWindows().filter((window) => window.isVisible()).length,
      ),
    /** Those that cannot be chosen are in brackets. */
    trayItems: () =>
      electron.evaluate(() =>
        globalThis.seen.tray?.items
          .filter(({ type }) => type !== 'separator')
          .map(({ label, enabled }) => (enabled ? label : `[${label}]`)),
      ),
    async chooseInTray(label: string) {
      await expect.poll(this.trayItems).toContain(label);
      await electron.evaluate((_electron, wanted) => {
        const item = globalThis.seen.tray.items.find((each) => each.label === wanted);
        setImmediate(() => item.click());
      }, label);
    },
    chooseInMenuBar: (label: string) =>
      electron.evaluate(({ Menu }, wanted) => {
        const items = Menu.getApplicationMenu().items.flatMap(({ submenu }) => submenu.items);
        items.find((each) => each.label === wanted).click();
      }, label),
    notifications: () =>
      electron.evaluate(() =>
        globalThis.seen.notifications.map(({ title, body }) => `${title}: ${body}`),
      ),
    clickNotification: () =>
      electron.evaluate(() => globalThis.seen.notifications.at(-1).emit('click')),
    openedLinks: () => electron.evaluate(() => globalThis.seen.links),
  };
}

export const desktopSkipReason = () =>
  skipReason(executablePath !== undefined, "Electron's binary, or PODFERRY_ELECTRON") ??
  skipReason(hasDisplay(), 'a display, or xvfb');

export const test = base.extend<{ target: Target; desktop: ReturnType<typeof launcher> }>({
  target: { app: PROJECT },
  async desktop({ folder, target }, provide, testInfo) {
    const skip = desktopSkipReason();
    testInfo.skip(skip !== null, skip ?? '');
    const desktop = launcher(folder, target);
    await provide(desktop);
    await desktop.dispose();
  },
});
