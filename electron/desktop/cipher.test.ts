import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { tempFolder } from '#testing/core.ts';
import { Secrets } from '../core/platform/config/secrets.ts';
import { keychainCipher } from './cipher.ts';

const keychain = {
  isAsyncEncryptionAvailable: async () => true,
  getSelectedStorageBackend: () => 'gnome_libsecret',
  encryptStringAsync: async (text) => Buffer.from(text).reverse(),
  decryptStringAsync: async (bytes) => ({ result: bytes.reverse().toString() }),
};
const basicText = { getSelectedStorageBackend: () => 'basic_text' };

test.each([
  ['a keyring', 'linux', {}, 'encrypted'],
  ['the keychain', 'darwin', { getSelectedStorageBackend: undefined }, 'encrypted'],
  ['no keyring', 'linux', basicText, 'plain'],
  ['no encryption', 'win32', { isAsyncEncryptionAvailable: async () => false }, 'plain'],
  ['no asynchronous calls', 'linux', { isAsyncEncryptionAvailable: undefined }, 'plain'],
])('with %s on %s, a secret comes back', async (_name, platform, differences, form) => {
  const home = tempFolder();
  const secrets = new Secrets(home, keychainCipher({ ...keychain, ...differences }, platform));
  await secrets.set('show', 'sesame');
  const stored = JSON.parse(readFileSync(path.join(home, 'secrets.json'), 'utf8'));
  expect(Object.keys(stored.show)).toEqual([form]);
  expect(await secrets.get('show')).toBe('sesame');
});
