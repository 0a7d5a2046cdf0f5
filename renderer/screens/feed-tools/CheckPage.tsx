import type { ReactNode } from 'react';
import type { FeedInspection } from '#shared/contract/feeds.ts';
import { formatName } from '#shared/feed/format-name.ts';
import { plural } from '#shared/format.ts';
import { core } from '../../api/core.ts';
import { Findings } from '../../components/Findings.tsx';
import { JobBar } from '../../components/JobBar.tsx';
import { Notice } from '../../components/Notice.tsx';
import { useTask } from '../../components/forms/use-task.ts';
import { useJob } from '../../state/progress.ts';
import { FeedPicker } from './FeedPicker.tsx';
import { withSource } from './sources.ts';

export function CheckPage(): ReactNode {
  const { result, error, run } = useTask<FeedInspection>();
  return (
    <div className="screen-body stack narrow">
      <p className="muted">
        See what is wrong with a feed, where, and how to fix it. Nothing is stored.
      </p>
      <FeedPicker
        action="Check"
        onPick={(feed) =>
          run(() => withSource(feed, (source) => core.call('feeds.inspect', { source })))
        }
      />
      <JobBar job={useJob('feed')} />
      {error && <Notice tone="error">The feed was not checked. {error}</Notice>}
      {result && (
        <>
          <div>
            <h2 dir="auto">{result.title ?? 'A feed with no title'}</h2>
            <p className="muted">
              {formatName(result.format)}, {plural(result.episodes.length, 'episode')}
            </p>
          </div>
          <Findings diagnostics={result.diagnostics} />
        </>
      )}
    </div>
  );
}
