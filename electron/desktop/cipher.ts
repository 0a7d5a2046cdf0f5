import type { SafeStorage } from 'electron';
import type { Cipher } from '../core/platform/config/secrets.ts';

type Storage = Pick<
  SafeStorage,
  | 'isAsyncEncryptionAvailable'
  | 'getSelectedStorageBackend'
  | 'encryptStringAsync'
  | 'decryptStringAsync'
>;

/** Nothing is asked of the keychain until there is a secret, since asking may show a prompt. */
export function keychainCipher(storage: Storage, platform: NodeJS.Platform): Cipher {
  return {
    async encrypt(text) {
      try {
        if (!(await storage.isAsyncEncryptionAvailable())) return null;
        // This backend's key is the same on every machine, so it protects nothing and only locks
        // the command line out.
        if (platform === 'linux' && storage.getSelectedStorageBackend() === 'basic_text')
          return null;
        return await storage.encryptStringAsync(text);
      } catch {
        return null;
      }
    },
    decrypt: async (bytes) => (await storage.decryptStringAsync(bytes)).result,
  };
}
