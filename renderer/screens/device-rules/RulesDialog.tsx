import './device-rules.css';
import { useState, type ReactNode } from 'react';
import type { Device } from '#shared/contract/devices.ts';
import { summariseRules } from '#shared/devices/rules-summary.ts';
import { deviceRulesSchema } from '#shared/devices/rules.ts';
import { core } from '../../api/core.ts';
import { Loaded } from '../../components/Screen.tsx';
import { Segments } from '../../components/forms/fields.tsx';
import { useForm } from '../../components/forms/use-form.ts';
import { FormDialog, openDialog } from '../../components/overlays/Dialog.tsx';
import { downloadMissing } from '../device/send.tsx';
import { Amount } from './Amount.tsx';
import { AmountFields, PlayerFields } from './RuleFields.tsx';
import { ShowRules } from './ShowRules.tsx';
import { namesSources, NO_SOURCES, Sources, type SourceIds } from './Sources.tsx';
import { usePreview } from './use-preview.ts';
import { useShows } from './use-shows.ts';

const PAGES = {
  shows: 'Shows',
  amount: 'How much',
  byShow: 'By show',
  player: 'Playing and syncing',
};

function RulesDialog({ device, saved }: { device: Device; saved: () => void }): ReactNode {
  const [page, setPage] = useState<keyof typeof PAGES>('shows');
  const form = useForm(deviceRulesSchema, device.rules);
  // Stored rules cannot say "no shows": without sources they mean all of them. Here that is null.
  const [sources, setSources] = useState<SourceIds | null>(() => {
    const { showIds, tags, playlistIds } = device.rules;
    return namesSources(device.rules) ? { showIds, tags, playlistIds } : null;
  });
  const rules = { ...form.values, ...(sources ?? NO_SOURCES) };
  const problem = [
    sources && !namesSources(sources) && 'Choose at least one show, tag or playlist',
    form.problemAt('heardAfterDays') && `Fix the marked field under ${PAGES.player}`,
    !form.isValid && `Fix the marked field under ${PAGES.amount}`,
  ].find((each): each is string => Boolean(each));
  const shows = useShows();
  const preview = usePreview(device.id, problem ? null : rules);
  const amounts = problem ? undefined : preview.data?.byShow;
  const summary = problem ? '' : summariseRules(rules);
  const showIds = new Set(rules.showIds);
  return (
    <FormDialog
      wide
      title={`Rules for ${device.label}`}
      submitLabel="Save"
      canSubmit={!problem}
      onSubmit={() => core.call('devices.update', { deviceId: device.id, rules }).then(saved)}
    >
      <Segments label="Group of rules" options={PAGES} value={page} onChange={setPage} />
      <div className="rules-page">
        {page === 'amount' && <AmountFields form={form} />}
        {page === 'player' && <PlayerFields device={device} form={form} />}
        {(page === 'shows' || page === 'byShow') && (
          <Loaded query={shows} what="your shows">
            {(all) =>
              page === 'shows' ? (
                <Sources shows={all} amounts={amounts} value={sources} onChange={setSources} />
              ) : (
                <ShowRules
                  shows={all.filter(
                    ({ id, tags }) =>
                      !sources || showIds.has(id) || tags.some((tag) => rules.tags.includes(tag)),
                  )}
                  rules={rules}
                  amounts={amounts}
                  onChange={form.field('byShow').onChange}
                />
              )
            }
          </Loaded>
        )}
      </div>
      <div className="row spaced rules-result">
        <Amount preview={preview} roomBytes={device.totalBytes} problem={problem ?? null} />
        <p className="muted small" title={summary}>
          {summary}
        </p>
      </div>
    </FormDialog>
  );
}

export async function editRules(device: Device): Promise<void> {
  const isSaved = await openDialog<boolean>((close) => (
    <RulesDialog device={device} saved={() => close(true)} />
  ));
  if (isSaved) await downloadMissing(device.id);
}
