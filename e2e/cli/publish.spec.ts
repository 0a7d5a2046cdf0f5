import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from '@playwright/test';
import { mp3 } from '#testing/audio.ts';
import { writeFileIn } from '#testing/folders.ts';
import { ftpServer, ftpSkipReason, sftpServer, sshSkipReason } from '#testing/upload-servers.ts';
import { skipFor } from '../support/skip.ts';
import { test } from './podferry.ts';

test('a show goes up by FTP and by SFTP, whose key must be accepted first', async ({
  podferry,
  folder,
}) => {
  skipFor(ftpSkipReason('ftp') ?? sshSkipReason());
  const stops: (() => unknown)[] = [];
  const later = (stop: () => unknown) => void stops.push(stop);
  try {
    const [ftp, sftp] = [await ftpServer('ftp', later), await sftpServer(later)];
    writeFileIn(folder, 'one.mp3', mp3('one'));
    await podferry.value(
      'publish',
      'create',
      'tides',
      '--title',
      'Tides',
      '--base-url',
      'https://example.org/',
      '--identity-file',
      sftp.settings.identityFile,
    );
    await podferry.value('publish', 'add', 'tides', 'one.mp3', '--title', 'Crabs');
    expect(
      (await podferry.value('publish', 'upload', 'tides', '--to', ftp.settings.target)).uploaded.at(
        -1,
      ),
    ).toBe('feed.xml');

    expect(
      await podferry.json('publish', 'upload', 'tides', '--to', sftp.settings.target),
    ).toMatchObject({
      status: 1,
      value: { errors: [{ code: 'host-key', unknownKey: { fingerprint: sftp.settings.hostKey } }] },
    });
    await podferry.value('publish', 'upload', 'tides', '--host-key', sftp.settings.hostKey);
    for (const server of [ftp, sftp])
      expect(readFileSync(path.join(server.folder, 'feed.xml'), 'utf8')).toContain(
        '<title>Crabs</title>',
      );
  } finally {
    for (const stop of stops.reverse()) stop();
  }
});
