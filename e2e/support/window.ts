import { expect, type Locator, type Page } from '@playwright/test';

const button = (scope: Page | Locator, name: string) =>
  scope.getByRole('button', { name, exact: true });

/** The window as a person uses it. It works on any page: a browser's or Electron's. */
export function windowOf(page: Page) {
  const main = page.getByRole('main');
  const sidebar = page.getByRole('navigation', { name: 'Sidebar' });
  const dialog = page.getByRole('dialog');
  const heading = (name: string) => main.getByRole('heading', { level: 1, name });
  const deviceLink = (label: string) =>
    sidebar.getByRole('list', { name: 'Devices' }).getByRole('button', { name: label });

  async function open(screen: string) {
    await sidebar.getByRole('button', { name: screen }).click();
  }

  return {
    page,
    main,
    sidebar,
    dialog,
    heading,
    deviceLink,
    open,
    toasts: page.getByRole('region', { name: 'Messages' }),
    statusBar: page.getByRole('contentinfo'),
    episodes: episodesOf(page),
    device: deviceOf(page),
    profiles: profilesOf(page),
    press: (name: string) => button(main, name).click(),
    choose: (item: string) => page.getByRole('menuitem', { name: item }).click(),
    showCard: (title: string) =>
      main.getByRole('list', { name: 'Shows' }).getByRole('button', { name: title }),

    /** Presses a dialog's button, and waits for the dialog to go. */
    async answer(name: string) {
      await button(dialog, name).click();
      await expect(dialog).toHaveCount(0);
    },

    /** From the first run or a filled library. It ends on the show's page. */
    async subscribe(url: string) {
      await open('Shows');
      const address = page.getByLabel('Feed URL');
      await expect(address.or(button(main, 'Add show'))).toBeVisible();
      if (!(await address.isVisible())) await button(main, 'Add show').click();
      await address.fill(url);
      await address.press('Enter');
      await button(page, 'Subscribe').click();
      await expect(button(main, 'Show actions')).toBeVisible();
    },

    async openDevice(label: string) {
      await deviceLink(label).click();
      await expect(heading(label)).toBeVisible();
    },

    /** In a browser only: the desktop opens the system's picker. */
    async addFolder(folder: string) {
      await button(sidebar, 'Add a folder as a device').click();
      await dialog.getByLabel('Full path of the folder').fill(folder);
      await this.answer('Add');
    },
  };
}

export type AppWindow = ReturnType<typeof windowOf>;

function episodesOf(page: Page) {
  const list = page.getByRole('grid', { name: 'Episodes' });
  const row = (title: string) =>
    list.getByRole('row').filter({ has: page.getByText(title, { exact: true }) });
  return {
    list,
    row,
    rows: list.getByRole('row'),
    selected: list.getByRole('row', { selected: true }),
    details: page.getByRole('region', { name: 'Episode details' }),
    filter: (name: string) => page.getByRole('radio', { name, exact: true }).click(),
    async download(...titles: string[]) {
      for (const title of titles) await button(row(title), 'Download').click();
      for (const title of titles)
        await expect(row(title).getByRole('img', { name: 'Downloaded' })).toBeVisible();
    },
  };
}

function deviceOf(page: Page) {
  const main = page.getByRole('main');
  const rows = main.getByRole('list', { name: 'Sync plan' }).getByRole('listitem');
  const report = main.getByText(/^Sync (finished|cancelled)/);
  const episodes = main.getByRole('grid', { name: 'Episodes on the device' }).getByRole('row');
  return {
    rows,
    report,
    episodes,
    tab: (name: 'Changes' | 'On the device') => main.getByRole('tab', { name }),
    heardUpTo: (title: string) =>
      button(episodes.filter({ hasText: title }), 'Heard up to here').click(),
    row: (text: string) => rows.filter({ hasText: text }),
    /** Such as "2 to add (33 kB) 1 to rename", or "Nothing to do". */
    summary: main.getByRole('status', { name: 'Plan summary' }),
    autoSync: main.getByRole('switch', { name: 'Auto-sync' }),
    useProfile: (name: string) =>
      main.getByRole('combobox', { name: 'Profile' }).selectOption(name),
    editProfile: () => button(main, 'Edit the profile').click(),
    /** Approves the plan on screen, and expects a report such as "2 added". */
    async sync(outcome: string) {
      await button(main, 'Sync').click();
      await expect(report).toHaveText(`Sync finished: ${outcome}.`);
    },
  };
}

function profilesOf(page: Page) {
  const editor = page.getByRole('form', { name: 'Profile editor' });
  const template = editor.getByLabel('Filename template');
  async function save() {
    await button(editor, 'Save').click();
    await expect(button(editor, 'Discard changes')).toBeDisabled();
  }
  return {
    editor,
    template,
    save,
    entries: page.getByRole('list', { name: 'Profiles' }).getByRole('button'),
    preview: editor.getByRole('list', { name: 'Preview' }),
    async saveTemplate(text: string) {
      await template.fill(text);
      await save();
    },
  };
}
