import type { ReactNode } from 'react';
import type { ListeningState } from '#shared/contract/extras/podping.ts';
import type { Settings } from '#shared/contract/settings.ts';
import { plural } from '#shared/format.ts';
import { useQuery } from '../../api/use-query.ts';
import { Notice } from '../../components/Notice.tsx';
import { NumberField, SelectField, Toggle } from '../../components/forms/fields.tsx';
import { formatMoment } from '../../text/dates.ts';
import type { SettingsSectionProps } from '../settings/sections.tsx';
import { Sending } from './Sending.tsx';
import { SourceField } from './SourceField.tsx';

const SOURCES = { hive: 'Hive nodes', livewire: 'Livewire websocket', gossip: 'A gossip listener' };
const HINTS: Record<Settings['podping_source'], string> = {
  hive: 'Catches up after a break. It reads every block of the chain, so avoid it on a metered connection.',
  livewire:
    'Light on data. Changes announced while you are offline are found by the next regular refresh.',
  gossip: 'A listener that you run yourself, with SSE_ENABLED=true.',
};

function State({ state }: { state: ListeningState }): ReactNode {
  const { phase, host, error, retryAt, block, blocksBehind, heard, matched } = state;
  if (phase === 'retrying')
    return (
      <Notice tone="warning">
        {error} Trying again {retryAt && formatMoment(retryAt)}.
      </Notice>
    );
  if (phase !== 'listening') return <Notice>Connecting…</Notice>;
  return (
    <>
      <Notice tone="success">Listening to {host}.</Notice>
      {/* Outside the notice, which is read aloud at each change. */}
      <p className="muted">
        {plural(heard, 'ping')} heard, {matched} about your shows.
        {block !== null && ` At block ${block}`}
        {block !== null && (blocksBehind > 0 ? `, ${blocksBehind} behind.` : '.')}
      </p>
    </>
  );
}

export function PodpingSettings({ settings, field }: SettingsSectionProps): ReactNode {
  const status = useQuery('podping.status', {});
  const source = settings.podping_source;
  return (
    <>
      <Toggle
        kind="switch"
        label="Listen to Podping"
        hint="Many hosts announce each change to a feed, so new episodes and live shows arrive within seconds. The source is not told what you subscribe to."
        {...field('podping_listen')}
      />
      {status.error && <Notice tone="error">{status.error}</Notice>}
      {settings.podping_listen && (
        <>
          {status.data && <State state={status.data.listening} />}
          <SelectField
            label="Source of pings"
            options={SOURCES}
            hint={HINTS[source]}
            {...field('podping_source')}
          />
          {source === 'livewire' && (
            <SourceField label="Websocket URL" name="podping_livewire_url" settings={settings} />
          )}
          {source === 'gossip' && (
            <SourceField label="Event stream URL" name="podping_gossip_url" settings={settings} />
          )}
          {source !== 'gossip' && (
            <SourceField
              label="Trusted Hive accounts"
              name="podping_trusted_accounts"
              placeholder={
                source === 'hive'
                  ? 'The accounts that @podping follows'
                  : 'All that Livewire relays'
              }
              settings={settings}
            />
          )}
          <NumberField
            label="Minimum seconds between two refreshes of a show"
            min={1}
            max={3600}
            {...field('podping_cooldown_seconds')}
          />
        </>
      )}
      {((settings.podping_listen && source === 'hive') || settings.podping_send_via === 'hive') && (
        <SourceField
          label="Hive node URLs"
          name="podping_hive_nodes"
          rows={3}
          settings={settings}
        />
      )}
      {status.data && <Sending settings={settings} status={status.data} />}
    </>
  );
}
