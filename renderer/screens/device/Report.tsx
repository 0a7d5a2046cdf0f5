import type { ReactNode } from 'react';
import type { SyncReport } from '#shared/contract/sync.ts';
import { Button } from '../../components/Button.tsx';
import { Notice, WarningNotices } from '../../components/Notice.tsx';
import { openDialog, Sheet } from '../../components/overlays/Dialog.tsx';
import { DiffList } from './DiffList.tsx';
import { describeReport } from './sync-store.ts';

interface ReportProps {
  report: SyncReport;
  lead?: ReactNode;
  dismiss?: ReactNode;
}

/** A sync's result, with a button that lists its rows. */
export function Report({ report, lead, dismiss }: ReportProps): ReactNode {
  const rows = report.actions.filter(({ kind }) => kind !== 'keep' && kind !== 'foreign');
  const problems = report.errors.map(({ path, message }) =>
    path === null ? message : `${path}: ${message}`,
  );
  const showRows = (): Promise<unknown> =>
    openDialog(() => (
      <Sheet title="Sync report" wide>
        <p>{describeReport(report)}</p>
        <WarningNotices messages={report.warnings} />
        {rows.length > 0 && (
          <div className="bordered diff-report">
            <DiffList label="What the sync did" actions={rows} />
          </div>
        )}
      </Sheet>
    ));
  const toneWithoutErrors = report.cancelled ? 'warning' : 'success';
  return (
    <Notice
      tone={problems.length > 0 ? 'error' : toneWithoutErrors}
      details={problems}
      actions={
        <>
          {rows.length + report.warnings.length > 0 && <Button onPress={showRows}>Details</Button>}
          {dismiss}
        </>
      }
    >
      {lead}
      {describeReport(report)}
    </Notice>
  );
}
