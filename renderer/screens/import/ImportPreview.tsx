import { useState, type ReactNode } from 'react';
import type { ImportPreview, ImportReport } from '#shared/contract/imports.ts';
import { plural } from '#shared/format.ts';
import { describeUnsubscribed, summariseImport } from '#shared/import-summary.ts';
import { act } from '../../api/act.ts';
import { core } from '../../api/core.ts';
import { Button } from '../../components/Button.tsx';
import { Notice } from '../../components/Notice.tsx';
import { Progress } from '../../components/Progress.tsx';
import { FormDialog, Sheet } from '../../components/overlays/Dialog.tsx';
import { useJob } from '../../state/progress.ts';

/** Runs `work` with the chosen path. In a browser the path is an upload that exists only meanwhile. */
export type WithPath = <Value>(work: (path: string) => Promise<Value>) => Promise<Value>;

export interface ImportChoice {
  withPath: WithPath;
  preview: ImportPreview;
}

function Warnings({ warnings }: Pick<ImportPreview, 'warnings'>): ReactNode {
  return (
    warnings.length > 0 && (
      <Notice tone="warning" details={warnings}>
        Some items are left out.
      </Notice>
    )
  );
}

function Report({ report }: { report: ImportReport }): ReactNode {
  const { feeds, errors, copiedFiles } = report;
  const titleOf = (url: string): string => feeds.find((feed) => feed.url === url)?.title ?? url;
  return (
    <Sheet title={`Imported from ${report.kind}`} wide>
      <p role="status">
        {feeds.filter(({ subscribed }) => subscribed).length} of {plural(feeds.length, 'show')} in
        your library
        {copiedFiles > 0 && `, and ${plural(copiedFiles, 'file')} copied`}.
      </p>
      {errors.length > 0 && (
        <Notice
          tone="error"
          details={errors.map(({ url, message }) => `${titleOf(url)}: ${message}`)}
        >
          {plural(errors.length, 'problem')}. Importing again tries only what is missing.
        </Notice>
      )}
      <Warnings warnings={report.warnings} />
    </Sheet>
  );
}

export function ImportPreviewDialog({ preview, withPath }: ImportChoice): ReactNode {
  const [report, setReport] = useState<ImportReport>();
  const job = useJob('move-in');
  if (report) return <Report report={report} />;
  return (
    <FormDialog
      title={`Import from ${preview.kind}`}
      submitLabel="Import"
      wide
      canSubmit={preview.feeds.length + preview.unsubscribedShows + preview.profiles > 0}
      onSubmit={async () => setReport(await withPath((path) => core.call('imports.run', { path })))}
    >
      <p>
        Found {summariseImport(preview)}. {describeUnsubscribed(preview)}
      </p>
      {preview.feeds.length > 0 && (
        <ul className="bordered import-feeds" aria-label="Shows to import" tabIndex={0}>
          {preview.feeds.map(({ url, title, tags, subscribed }) => (
            <li key={url} className="row" title={url}>
              <bdi className="truncate">{title ?? url}</bdi>
              <span className="muted small truncate push">
                {subscribed ? 'Subscribed already' : tags.join(', ')}
              </span>
            </li>
          ))}
        </ul>
      )}
      <Warnings warnings={preview.warnings} />
      {job && (
        <div className="row job-bar">
          <Progress label="Importing" fraction={job.fraction} />
          <span className="muted small">{job.detail}</span>
          <Button onPress={() => act('jobs.cancel', { jobId: job.id })}>Stop</Button>
        </div>
      )}
    </FormDialog>
  );
}
