import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Device } from '#shared/contract/devices.ts';
import type { SyncReport } from '#shared/contract/sync.ts';
import { plural } from '#shared/format.ts';
import { Button } from '../../components/Button.tsx';
import { openDialog, Sheet } from '../../components/Dialog.tsx';
import { Notice } from '../../components/Notice.tsx';
import { useJob } from '../../state/progress.ts';
import { DiffList } from './DiffList.tsx';
import { downloadPinned } from './send.tsx';
import { describeReport, dismissOutcome } from './sync-store.ts';
import type { Planning } from './use-plan.ts';

function Report({ report, dismiss }: { report: SyncReport; dismiss: ReactNode }): ReactNode {
  const rows = report.actions.filter(({ kind }) => kind !== 'keep' && kind !== 'foreign');
  const problems = report.errors.map(({ path, message }) =>
    path === null ? message : `${path}: ${message}`,
  );
  const showRows = (): Promise<unknown> =>
    openDialog(() => (
      <Sheet title="Sync report" wide>
        <p>{describeReport(report)}</p>
        {report.warnings.map((warning) => (
          <Notice key={warning} tone="warning">
            {warning}
          </Notice>
        ))}
        <div className="diff-report">
          <DiffList label="What the sync did" actions={rows} />
        </div>
      </Sheet>
    ));
  const calmTone = report.cancelled ? 'warning' : 'success';
  return (
    <Notice
      tone={problems.length > 0 ? 'error' : calmTone}
      details={problems}
      actions={
        <>
          {rows.length > 0 && <Button onPress={showRows}>Details</Button>}
          {dismiss}
        </>
      }
    >
      {describeReport(report)}
    </Notice>
  );
}

export function DeviceNotices({
  device,
  planning: { run, query, isSyncing },
}: {
  device: Device;
  planning: Planning;
}): ReactNode {
  const download = useJob('download', device.id);
  const plan = device.connected && query.error === null ? query.data : undefined;
  const lacking =
    plan?.actions.filter(
      ({ kind, episodeId, sizeBytes }) =>
        kind === 'skip' && episodeId !== null && sizeBytes === null,
    ).length ?? 0;
  const hasPins = device.pinnedEpisodeCount > 0 || device.pinnedShows.length > 0;
  const dismiss = (
    <Button
      variant="quiet"
      icon={X}
      aria-label="Dismiss"
      onPress={() => dismissOutcome(device.id)}
    />
  );
  return (
    <div className="screen-notices device-notices">
      {run.error !== null && (
        <Notice tone="error" actions={dismiss}>
          {run.error}
        </Notice>
      )}
      {run.report && <Report report={run.report} dismiss={dismiss} />}
      {device.attention !== null && <Notice tone="warning">{device.attention}</Notice>}
      {plan?.warnings.map((warning) => (
        <Notice key={warning} tone="warning">
          {warning}
        </Notice>
      ))}
      {lacking > 0 && hasPins && !isSyncing && (
        <Notice
          actions={
            !download && <Button onPress={() => downloadPinned(device.id)}>Download pinned</Button>
          }
        >
          {download
            ? `Downloading ${plural(lacking, 'pinned episode')}. The plan follows as they come in.`
            : `${plural(lacking, 'episode')} cannot be copied until downloaded.`}
        </Notice>
      )}
    </div>
  );
}
