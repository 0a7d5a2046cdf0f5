import { AppError, unwrap } from '#shared/errors.ts';
import { bridge, core } from './core.ts';
import { post } from './web-endpoint.ts';

/** Gives the core paths for the user's files. A browser has no paths, so it uploads temporary copies. */
export async function withPaths<Value>(
  files: readonly File[],
  work: (paths: string[]) => Promise<Value>,
): Promise<Value> {
  if (bridge) return work(files.map(pathOnDisk));
  const uploads: { id: string; path: string }[] = [];
  try {
    for (const file of files) {
      const problem = `"${file.name}" could not be sent to Podferry. A browser can send files, but not folders.`;
      uploads.push(
        unwrap(await post(`api/uploads?name=${encodeURIComponent(file.name)}`, file, problem)),
      );
    }
    return await work(uploads.map(({ path }) => path));
  } finally {
    await Promise.allSettled(
      uploads.map(({ id }) => fetch(`api/uploads/${id}`, { method: 'DELETE' })),
    );
  }
}

function pathOnDisk(file: File): string {
  const path = bridge?.pathOfFile(file);
  if (!path)
    throw new AppError('invalid-input', `"${file.name}" is not a file on disk. Save it first.`);
  return path;
}

/** Lets the user save something: through the system's dialog on the desktop, as a download in a browser. */
export async function saveFile(name: string, content: BlobPart): Promise<void> {
  const blob = new Blob([content], { type: 'application/octet-stream' });
  if (bridge) {
    await core.call('app.saveFile', { name, bytes: new Uint8Array(await blob.arrayBuffer()) });
    return;
  }
  const link = Object.assign(document.createElement('a'), {
    href: URL.createObjectURL(blob),
    download: name,
  });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
