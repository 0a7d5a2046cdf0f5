import { randomUUID } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import type { Plugin } from 'vite';

const pollFor = (build: string): string => `setInterval(async () => {
  const reply = await fetch('dev-build.txt').catch(() => null);
  const latest = reply?.ok ? await reply.text() : '';
  if (latest !== '' && latest !== '${build}') location.reload();
}, 500);`;

/**
 * Makes the page reload after each build. Vite's own server is not used, so that in development
 * too the page comes from the real host, under the real content security policy.
 */
export function reloadOnBuild(): Plugin {
  return {
    name: 'reload-on-build',
    transformIndexHtml: () => [{ tag: 'script', attrs: { src: 'dev-reload.js' } }],
    writeBundle({ dir = '' }) {
      const build = randomUUID();
      writeFileSync(path.join(dir, 'dev-reload.js'), pollFor(build));
      writeFileSync(path.join(dir, 'dev-build.txt'), build);
    },
  };
}
