import { Ship } from 'lucide-react';
import type { ReactNode } from 'react';
import { core } from '../../api/core.ts';
import { useQuery } from '../../api/use-query.ts';
import { Button } from '../../components/Button.tsx';
import { Notice } from '../../components/Notice.tsx';
import { useSubmit } from '../../components/forms/use-submit.ts';
import { AddBox } from '../add/AddBox.tsx';
import { importShows } from '../import/ImportDialog.tsx';

export function Welcome(): ReactNode {
  const demo = useSubmit(() => core.call('demo.enter', {}));
  const isDemo = useQuery('app.status', {}).data?.demo;
  return (
    <div className="screen-body welcome">
      <div className="stack">
        <span className="icon-badge welcome-mark">
          <Ship aria-hidden />
        </span>
        <div>
          <h1>Welcome to Podferry</h1>
          <p className="muted">
            Subscribe to a show, plug in your player, and its episodes are copied with names that
            the player can read.
          </p>
        </div>
        <AddBox />
        <div className="row spaced welcome-demo">
          <p className="muted">
            Coming from another app? Bring your shows from an OPML file, Overcast, AntennaPod,
            gPodder or Podcast TUI, or restore a Podferry backup.
          </p>
          <Button onPress={importShows}>Import…</Button>
        </div>
        {!isDemo && (
          <div className="row spaced welcome-demo">
            <p className="muted">
              Just looking? The demo has a few invented shows and a pretend player. It needs no
              network.
            </p>
            <Button onPress={() => demo.submit()} isPending={demo.isBusy}>
              {demo.isBusy ? 'Preparing…' : 'Try the demo'}
            </Button>
          </div>
        )}
        {demo.error && <Notice tone="error">{demo.error}</Notice>}
      </div>
    </div>
  );
}
