import { createReadStream } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { fingerprintBytes } from '../electron/core/platform/files/fingerprint.ts';
import type { DeviceStorage } from '../electron/core/storage/device-storage.ts';
import { ancestorsOf, parentOf } from '../electron/core/storage/paths.ts';

/** A device that is no folder. `committed` is what it would hold if it were unplugged now. */
export function memoryStorage() {
  const files = new Map<string, { bytes: Buffer; modifiedMs: number }>();
  const folders = new Set<string>();
  const committed = new Map<string, string>();
  const bytesOf = (path: string) => files.get(path)?.bytes ?? Buffer.alloc(0);
  const put = (path: string, bytes: Buffer, modifiedMs = Date.now()) => {
    for (const folder of ancestorsOf(path)) folders.add(folder);
    files.set(path, { bytes, modifiedMs });
  };
  const storage: DeviceStorage = {
    id: 'memory',
    canRename: true,
    capabilities: async () => ({ clusterBytes: 1, maxFileBytes: Infinity, slots: null }),
    space: async () => null,
    checkPresent: async () => undefined,
    async stat(path) {
      const file = files.get(path);
      if (file) return { kind: 'file', size: file.bytes.length, modifiedMs: file.modifiedMs };
      return folders.has(path) ? { kind: 'folder', size: 0, modifiedMs: 0 } : null;
    },
    list: async (folder) =>
      [...folders, ...files.keys()]
        .filter((path) => parentOf(path) === folder)
        .map((path) => path.slice(path.lastIndexOf('/') + 1)),
    listInOrder: (folder) => storage.list(folder),
    read: async (path) => files.get(path)?.bytes ?? null,
    async *stream(path) {
      yield bytesOf(path);
    },
    fingerprint: async (path, { limit }) => fingerprintBytes(bytesOf(path).subarray(0, limit)),
    audioDigest: async (path) => fingerprintBytes(bytesOf(path)).hash,
    create: async (path, content) =>
      put(
        path,
        content instanceof Uint8Array
          ? Buffer.from(content)
          : await buffer(
              'scratchFile' in content ? createReadStream(content.scratchFile) : content,
            ),
      ),
    append: async (path, text) => put(path, Buffer.concat([bytesOf(path), Buffer.from(text)])),
    async move(from, to) {
      put(to, bytesOf(from), files.get(from)?.modifiedMs);
      files.delete(from);
    },
    setTime: async (path, time) => put(path, bytesOf(path), time.getTime()),
    remove: async (path) => void files.delete(path),
    makeFolder: async (folder) => void folders.add(folder),
    removeFolderIfEmpty: async (folder) =>
      (await storage.list(folder)).length === 0 && folders.delete(folder),
    async commit() {
      committed.clear();
      for (const [path, { bytes }] of files) committed.set(path, bytes.toString());
    },
  };
  return { storage, committed };
}
