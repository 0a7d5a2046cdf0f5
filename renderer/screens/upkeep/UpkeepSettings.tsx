import { useState, type ReactNode } from 'react';
import type { UpkeepReport } from '#shared/contract/upkeep.ts';
import { formatBytes, plural } from '#shared/format.ts';
import { NO_UPKEEP } from '#shared/upkeep-rules.ts';
import { core } from '../../api/core.ts';
import { useQuery } from '../../api/use-query.ts';
import { Button } from '../../components/Button.tsx';
import { Notice, WarningNotices } from '../../components/Notice.tsx';
import { SelectField } from '../../components/forms/fields.tsx';
import { useSubmit } from '../../components/forms/use-submit.ts';
import type { SettingsSectionProps } from '../settings/sections.tsx';
import type { ShowSectionProps } from '../show-settings/sections.tsx';
import { confirmDeletions, RulesForm } from './RulesForm.tsx';

const CAPS = [50, 100, 250, 500, 1000, 2000, 5000, 10_000];
const NEVER_DELETED =
  'Never deleted: favourites, the queue, what is sent to or kept on a device, your own files, and episodes that have left their feed.';

export function UpkeepSettings({ settings, save }: SettingsSectionProps): ReactNode {
  const cap = settings.bandwidth_kb_per_second;
  const caps = [...new Set([...CAPS, cap ?? 50])].sort((a, b) => a - b);
  return (
    <>
      <p className="muted">
        These are the defaults. Each show can override them in its own settings. {NEVER_DELETED}
      </p>
      <RulesForm
        base={NO_UPKEEP}
        saved={settings.upkeep}
        diskBudgetMb={settings.disk_budget_mb}
        save={(upkeep, disk_budget_mb) => core.call('settings.update', { upkeep, disk_budget_mb })}
      />
      <SelectField
        label="Bandwidth for downloads"
        options={[
          { value: '', label: 'No limit' },
          ...caps.map((each) => ({
            value: String(each),
            label: `${formatBytes(each * 1000)} a second`,
          })),
        ]}
        value={String(cap ?? '')}
        onChange={(next: string) => save({ bandwidth_kb_per_second: Number(next) || null })}
      />
      <RunNow />
    </>
  );
}

function RunNow(): ReactNode {
  const status = useQuery('upkeep.status', {}).data;
  const [report, setReport] = useState<UpkeepReport | null>(null);
  const { submit, isBusy, error } = useSubmit(async () => {
    setReport(null);
    if (await confirmDeletions(await core.call('upkeep.plan', {}), 'Delete'))
      setReport(await core.call('upkeep.run', {}));
  });
  const details = report && [
    ...report.errors.map(({ title, message }) => `${title}: ${message}`),
    ...report.actions.map(({ kind, title, reason }) => {
      const done = { download: 'downloaded', refetch: 'fetched again', delete: 'deleted' };
      if (kind === 'vanished' || kind === 'returned') return `${title}: ${reason}`;
      return `${title}: ${done[kind]} (${reason})`;
    }),
  ];
  return (
    <>
      <div className="row">
        <Button isPending={isBusy} onPress={() => submit()}>
          Download and clean up now
        </Button>
        {status && <span className="muted">Downloads take {formatBytes(status.usedBytes)}.</span>}
      </div>
      <WarningNotices
        messages={[...new Set([...(status?.warnings ?? []), ...(report?.warnings ?? [])])]}
      />
      {error && <Notice tone="error">{error}</Notice>}
      {details && report.warnings.length === 0 && (
        <Notice tone={report.errors.length > 0 ? 'warning' : 'success'} details={details}>
          {details.length > 0
            ? `Made ${plural(report.actions.length, 'change')}.`
            : 'Nothing to do.'}
        </Notice>
      )}
    </>
  );
}

export function ShowUpkeep({ show }: ShowSectionProps): ReactNode {
  const defaults = useQuery('settings.get', {}).data?.upkeep;
  const own = useQuery('upkeep.rules', { showId: show.id }).data;
  if (!defaults || !own) return null;
  return (
    <>
      <p className="muted">
        Rules that you do not change follow the defaults in Settings. {NEVER_DELETED}
      </p>
      <RulesForm
        base={{ ...NO_UPKEEP, ...defaults }}
        saved={own}
        showId={show.id}
        save={(rules) => core.call('upkeep.setRules', { showId: show.id, rules })}
      />
    </>
  );
}
