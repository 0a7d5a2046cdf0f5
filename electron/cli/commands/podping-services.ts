import { once } from 'node:events';
import { Option, type Command } from 'commander';
import { z } from 'zod';
import { podpingSettings, type ListeningState } from '#shared/contract/extras/podping.ts';
import { AppError } from '#shared/errors.ts';
import { plural } from '#shared/format.ts';
import { describeIssues } from '#shared/validation.ts';
import type { App } from '../../core/app.ts';
import type { PingOutcome } from '../../core/extras/podping/ping-handler.ts';
import { chosenSource, type SourceChoice } from '../../core/extras/podping/source.ts';
import { refreshOnSchedule } from '../../core/features/library/refresh/scheduler.ts';
import { isLoopback } from '../../core/platform/net/url.ts';
import { wantsJson, wholeNumber, withApp } from '../command.ts';
import { printable, warn } from '../output.ts';

interface WatchOptions {
  source?: SourceChoice['source'];
  url?: string[];
  trust?: string[];
  fromBlock?: number;
  all?: boolean;
}

/** Returns a function that prints one line: the text, or with `--json` the value. */
function printerFor(command: Command): (value: object, text: string) => void {
  return (value, text) => console.log(wantsJson(command) ? JSON.stringify(value) : printable(text));
}

function sourceFor({ services }: App, options: WatchOptions): SourceChoice {
  const saved = chosenSource(services.config.values, options.source);
  const { podping_livewire_url, podping_gossip_url, podping_trusted_accounts } = podpingSettings;
  const urlSchema = saved.source === 'livewire' ? podping_livewire_url : podping_gossip_url;
  const given = z
    .object({ '--url': z.array(urlSchema), '--trust': podping_trusted_accounts })
    .safeParse({ '--url': options.url ?? saved.urls, '--trust': options.trust ?? saved.trusted });
  if (!given.success) throw new AppError('invalid-input', describeIssues(given.error));
  return { ...saved, urls: given.data['--url'], trusted: given.data['--trust'] };
}

function describeState({ phase, host, error, retryAt }: ListeningState): string {
  if (phase === 'retrying') return `${error ?? ''} Next try at ${retryAt ?? ''}.`;
  return phase === 'listening' ? `Listening to ${host ?? ''}.` : 'Connecting.';
}

function describeOutcome({ title, reason, newEpisodes, movedTo, error }: PingOutcome): string {
  const result = movedTo === null ? plural(newEpisodes, 'new episode') : `moved to ${movedTo}`;
  return `${title} (${reason}): ${error ?? result}`;
}

function watch(options: WatchOptions, command: Command): Promise<void> {
  return withApp(command, async (app, signal) => {
    const say = printerFor(command);
    const { listen } = await import('../../core/extras/podping/listen.ts');
    const source = sourceFor(app, options);
    app.services.db.open();
    app.subscribe(({ name, payload }) => {
      if (name === 'app.notice')
        say({ event: 'notice', ...payload }, `${payload.title}. ${payload.body}`);
    });
    const stopPolling = refreshOnSchedule(app.services);
    let shown = '';
    await listen(app.services, {
      ...source,
      signal,
      fromBlock: options.fromBlock,
      onState(state) {
        const text = describeState(state);
        if (text !== shown) say({ event: 'state', ...state }, (shown = text));
      },
      onPing(ping) {
        if (options.all) say({ event: 'ping', ...ping }, [ping.reason, ...ping.iris].join(' '));
      },
      onOutcome: (outcome) => say({ event: 'show', ...outcome }, describeOutcome(outcome)),
    }).finally(stopPolling);
  });
}

function node(
  { host, port, rateLimit }: { host: string; port: number; rateLimit: number },
  command: Command,
): Promise<void> {
  return withApp(command, async ({ services, podping, subscribe }, signal) => {
    const say = printerFor(command);
    const { startNode } = await import('../../core/extras/podping/node-server.ts');
    const { listPublishers } = await import('../../core/extras/podping/publishers.ts');
    if (services.config.values.podping_send_via === 'off')
      warn('Pings will wait in the outbox until you run "podferry podping setup".');
    if (listPublishers(services.db).length === 0)
      warn('Nobody has a token yet. Make one with "podferry podping publisher add NAME".');
    const { url, close } = await startNode(services, {
      host,
      port,
      perMinute: rateLimit,
      onQueued: (publisher, ping) =>
        say({ event: 'queued', publisher, ...ping }, `${publisher}: ${ping.reason} ${ping.url}`),
    });
    say({ event: 'listening', url }, `The Podping node is at ${url}`);
    if (!isLoopback(new URL(url)))
      warn('Tokens cross the network unencrypted. Put a proxy with TLS in front.');
    subscribe(({ name, payload }) => {
      if (name === 'podping.delayed') warn(payload.message);
    });
    podping.keepSending();
    if (!signal.aborted) await once(signal, 'abort');
    close();
  });
}

export function addServiceCommands(podping: Command): void {
  const sources = podpingSettings.podping_source.unwrap().options;
  podping
    .command('watch')
    .description('refresh subscribed shows as their pings arrive')
    .addOption(new Option('--source <name>', 'by default, as in the settings').choices(sources))
    .option('--url <url...>', 'the Hive nodes, websocket or event stream')
    .option('--trust <account...>', 'the Hive accounts whose pings count')
    .option('--from-block <n>', 'for hive: start here, not at the stored block', wholeNumber(1))
    .option('--all', 'print every ping, whatever feed it is about')
    .action(watch);

  podping
    .command('node')
    .description("take pings from publishers by podping.cloud's interface, and send them on")
    .option('--host <address>', 'the address to listen on', '127.0.0.1')
    .option('--port <n>', 'the port; 0 is any free one', wholeNumber(0, 65_535), 8090)
    .option('--rate-limit <n>', 'requests a minute for each publisher', wholeNumber(1), 120)
    .action(node);
}
