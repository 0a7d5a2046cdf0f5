import path from 'node:path';
import { expect } from '@playwright/test';
import { test } from './fixtures.ts';

test('a backup is saved where the user says, and restored', async ({ desktop, folder, server }) => {
  const podferry = await desktop.launch();
  const app = await podferry.window();
  const backup = path.join(folder, 'backup.db.gz');
  await podferry.electron.evaluate(({ dialog }, filePath) => {
    dialog.showSaveDialog = async () => ({ canceled: false, filePath });
    dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [filePath] });
  }, backup);
  await app.open('Settings');
  await app.press('Back up…');
  await expect(app.toasts).toContainText(backup);

  await app.subscribe(server.publish({ title: 'Later', episodes: [] }));
  await app.open('Settings');
  await app.press('Restore…');
  await app.dialog.getByRole('button', { name: 'Restore' }).click();
  await expect(app.toasts).toContainText('The library is restored.');
  await app.open('Shows');
  await expect(app.page.getByLabel('Feed URL')).toBeVisible();
});
