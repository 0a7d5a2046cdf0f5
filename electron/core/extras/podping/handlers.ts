import type { podpingChannels } from '#shared/contract/extras/podping.ts';
import type { Handlers, ValidInputOf } from '#shared/contract/index.ts';
import { settingsSchema } from '#shared/contract/settings.ts';
import { AppError } from '#shared/errors.ts';
import type { Uses } from '../../platform/services.ts';
import { drainOutbox } from './drain.ts';
import { emptyOutbox, makeAllDue, outboxState, queuePings } from './outbox.ts';
import type { Podping } from './podping.ts';
import { addPublisher, listPublishers, removePublisher } from './publishers.ts';
import { KEY_SECRET, notSetUp, TOKEN_SECRET } from './writer.ts';

const invalidInput = (message: string): AppError => new AppError('invalid-input', message);

async function setUpSending(
  { config, db, secrets }: Uses<'db' | 'config' | 'secrets'>,
  { via, token, cloudUrl, account, postingKey }: ValidInputOf<'podping.setUpSending'>,
): Promise<void> {
  if (via === 'off') {
    config.save({ podping_send_via: via });
    for (const name of [TOKEN_SECRET, KEY_SECRET]) await secrets.set(name, null);
    return;
  }
  if (via === 'cloud') {
    const url = settingsSchema.shape.podping_cloud_url.safeParse(
      cloudUrl ?? config.values.podping_cloud_url,
    );
    if (!url.success) throw invalidInput('Give a URL such as https://podping.cloud.');
    if (token === undefined && !secrets.has(TOKEN_SECRET)) throw invalidInput('Give your token.');
    if (token !== undefined && !/^[!-~]+$/.test(token))
      throw invalidInput('A token is one word of ASCII characters, without "Bearer".');
    if (token !== undefined) await secrets.set(TOKEN_SECRET, token);
    config.save({ podping_send_via: via, podping_cloud_url: url.data });
  } else {
    const name = account ?? config.values.podping_hive_account;
    if (name === null) throw invalidInput('Give the name of your Hive account.');
    if (postingKey === undefined && !secrets.has(KEY_SECRET))
      throw invalidInput('Give its posting key.');
    if (postingKey !== undefined) {
      (await import('./hive-writer.ts')).readPostingKey(postingKey);
      await secrets.set(KEY_SECRET, postingKey);
    }
    config.save({ podping_send_via: via, podping_hive_account: name });
  }
  makeAllDue(db);
}

export function podpingHandlers(
  services: Uses<'home' | 'db' | 'config' | 'secrets' | 'events' | 'jobs' | 'http' | 'log'>,
  podping: Podping,
): Handlers<typeof podpingChannels> {
  const { config, db, events, jobs, secrets } = services;
  return {
    'podping.status': () => ({
      listening: podping.listening,
      outbox: outboxState(db),
      hasToken: secrets.has(TOKEN_SECRET),
      hasKey: secrets.has(KEY_SECRET),
    }),
    async 'podping.setUpSending'(input) {
      await setUpSending(services, input);
      events.changed('podping.changed');
    },
    'podping.send'({ pings, retry }) {
      if (config.values.podping_send_via === 'off') throw notSetUp();
      queuePings(db, pings);
      if (retry) makeAllDue(db);
      return jobs.run({ kind: 'podping', title: 'Sending pings' }, (job) =>
        drainOutbox(services, job),
      );
    },
    'podping.emptyOutbox'() {
      events.changed('podping.changed');
      return emptyOutbox(db);
    },
    'podping.publishers': () => listPublishers(db),
    'podping.addPublisher': ({ name }) => addPublisher(db, name),
    'podping.removePublisher': ({ name }) => removePublisher(db, name),
  };
}
