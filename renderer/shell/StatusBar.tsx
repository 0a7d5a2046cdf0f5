import { Keyboard } from 'lucide-react';
import type { ReactNode } from 'react';
import { plural } from '#shared/format.ts';
import { act } from '../api/act.ts';
import { useQuery } from '../api/use-query.ts';
import { Button, IconButton } from '../components/Button.tsx';
import { Progress } from '../components/Progress.tsx';
import { LiveNow } from '../player/details/Live.tsx';
import { StreamingMeter } from '../screens/value/Streaming.tsx';
import { useJobs } from '../state/progress.ts';
import { showShortcuts } from './commands.ts';

const MAX_JOBS = 2;

export function StatusBar(): ReactNode {
  const shows = useQuery('shows.list', {}).data ?? [];
  const jobs = useJobs();
  const sum = (field: 'episodeCount' | 'downloadedCount'): number =>
    shows.reduce((total, show) => total + show[field], 0);
  return (
    <footer className="row muted small spaced status-bar">
      {shows.length > 0 && (
        <span>
          {plural(shows.length, 'show')} · {plural(sum('episodeCount'), 'episode')} ·{' '}
          {sum('downloadedCount').toLocaleString('en')} downloaded
        </span>
      )}
      <LiveNow />
      <StreamingMeter />
      <span className="visually-hidden" aria-live="polite">
        {jobs.map(({ title }) => title).join('. ')}
      </span>
      <div className="row grow spaced status-jobs">
        {jobs.slice(0, MAX_JOBS).map((job) => (
          <div key={job.id} className="row status-job">
            <span className="truncate">
              {job.title} <span className="muted">{job.detail}</span>
            </span>
            <Progress label={job.title} fraction={job.fraction} />
            <Button
              variant="link"
              aria-label={`Cancel: ${job.title}`}
              onPress={() => act('jobs.cancel', { jobId: job.id })}
            >
              Cancel
            </Button>
          </div>
        ))}
        {jobs.length > MAX_JOBS && <span>and {jobs.length - MAX_JOBS} more</span>}
      </div>
      <IconButton icon={Keyboard} label="Keyboard shortcuts" onPress={showShortcuts} />
    </footer>
  );
}
