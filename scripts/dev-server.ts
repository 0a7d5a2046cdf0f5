// The web host for `npm run dev`. It keeps its address over restarts, so an open tab lives on.
import path from 'node:path';
import { openConfStore } from '../electron/core/platform/config/conf-store.ts';
import { resolveHome } from '../electron/core/platform/home.ts';
import { openSession } from '../electron/core/session.ts';
import { startWebServer } from '../electron/web/server.ts';
import { onStop } from './launch.ts';

const session = await openSession({
  home: resolveHome(),
  host: { workerFile: path.resolve('dist/worker.cjs'), openStore: openConfStore },
  interfaceFolder: path.resolve('dist/renderer'),
  demo: process.argv.includes('--demo'),
});
const before = URL.parse(process.env.PODFERRY_DEV_ADDRESS ?? '');
const server = await startWebServer(
  session,
  Number(before?.port ?? 0),
  before?.pathname.replaceAll('/', ''),
);
console.log(`Podferry is at ${server.url}`);
process.send?.(server.url);

await new Promise(onStop);
await server.close();
await session.close();
process.exit();
