import { Square } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Device } from '#shared/contract/devices.ts';
import { Button } from '../../components/Button.tsx';
import { Cover } from '../../components/Cover.tsx';
import { Notice } from '../../components/Notice.tsx';
import { Progress } from '../../components/Progress.tsx';
import { useJob } from '../../state/progress.ts';
import { stopFilling } from './first-fill.ts';
import { useSetUpState } from './set-up-store.ts';
import { usePreview } from './use-preview.ts';
import { useShows } from './use-shows.ts';

const MAX_COVERS = 6;

function Step(props: { label: string; detail: string; fraction: number | null }): ReactNode {
  return (
    <li className="column">
      <span className="row">
        {props.label}
        <span className="muted push truncate">{props.detail}</span>
      </span>
      <Progress label={props.label} fraction={props.fraction} />
    </li>
  );
}

/** The downloads and the sync that follow the set-up. */
export function Filling({ device }: { device: Device }): ReactNode {
  const { id, label, connected } = device;
  const { stage, failedDownloads } = useSetUpState(id);
  const download = useJob('download', id);
  const sync = useJob('sync', id);
  const amounts = usePreview(id, device.rules).data?.byShow;
  const shows = useShows().data?.filter((show) => amounts?.[show.id]) ?? [];
  const isCopying = stage === 'copying' || sync !== undefined;
  const downloaded = failedDownloads.length > 0 ? `${failedDownloads.length} failed` : 'Done';
  return (
    <div className="pane filling">
      <div className="row filling-covers">
        {shows.slice(0, MAX_COVERS).map((show) => (
          <Cover key={show.id} art={show.art} title={show.title} size={64} />
        ))}
      </div>
      <div role="status">
        <h2>
          {stage === 'stopping' ? 'Stopping' : 'Filling'} <bdi>{label}</bdi>
        </h2>
        <p className="muted">You can use the rest of Podferry meanwhile.</p>
      </div>
      <ul className="stack">
        <Step
          label="Downloading"
          detail={isCopying ? downloaded : (download?.detail ?? '')}
          fraction={isCopying ? 1 : (download?.fraction ?? null)}
        />
        <Step
          label="Copying to the player"
          detail={isCopying ? (sync?.detail ?? '') : 'Next'}
          fraction={isCopying ? (sync?.fraction ?? null) : 0}
        />
      </ul>
      {!connected && !isCopying && (
        <Notice tone="warning">The player is unplugged. The downloads carry on.</Notice>
      )}
      <Button icon={Square} isPending={stage === 'stopping'} onPress={() => stopFilling(id)}>
        Stop
      </Button>
    </div>
  );
}
