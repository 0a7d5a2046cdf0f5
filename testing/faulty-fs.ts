import type * as fsPromises from 'node:fs/promises';

type Verdict = (operation: string, file: string) => string | undefined;

/** While `root` is set, `verdict` is asked before each operation below it, and may name an error code. */
export const faults: { root: string | null; verdict: Verdict } = {
  root: null,
  verdict: () => undefined,
};

/** For `vi.mock('node:fs/promises')`: the real thing, failing on demand. */
export function withFaults(real: typeof fsPromises) {
  const check = (operation: string, file: unknown) => {
    if (faults.root === null || !String(file).startsWith(faults.root)) return;
    const code = faults.verdict(operation, String(file));
    if (code) throw Object.assign(new Error(`${code}: ${operation}`), { code, path: file });
  };
  const guarded =
    (operation: string, target: object, file?: string) =>
    async (...given: unknown[]) => {
      check(operation, file ?? given[0]);
      return Reflect.apply(Reflect.get(target, operation), target, given);
    };
  const plain = [
    'rename',
    'unlink',
    'mkdir',
    'rmdir',
    'utimes',
    'lstat',
    'stat',
    'readdir',
    'readFile',
    'writeFile',
    'opendir',
    'statfs',
  ];
  return {
    ...real,
    ...Object.fromEntries(plain.map((operation) => [operation, guarded(operation, real)])),
    async open(file: string, flags: string) {
      const handle = await guarded('open', real)(file, flags);
      const onHandle = ['write', 'writeFile', 'sync', 'datasync'];
      return new Proxy(handle, {
        get: (target, key: string) =>
          onHandle.includes(key)
            ? guarded(key, target, file)
            : (target[key]?.bind?.(target) ?? target[key]),
      });
    },
  };
}
