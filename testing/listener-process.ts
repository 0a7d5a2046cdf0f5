// A Podferry in a process of its own, which hears ten minutes of an episode: <home> <show id> <episode id>
import { createClient } from '#shared/contract/client.ts';
import { openApp } from '../electron/core/app.ts';
import { openConfStore } from '../electron/core/platform/config/conf-store.ts';
import { resolveHome } from '../electron/core/platform/home.ts';

const [home, showId = '', episodeId] = process.argv.slice(2);
const host = { workerFile: '', openStore: openConfStore };
const app = openApp({ home: resolveHome(home), host, resident: false });
await createClient(app).call('value.heard', {
  target: { showId, episodeId },
  stretches: [{ from: 0, to: 600 }],
  speed: 1,
  stopped: true,
});
await app.close();
