import { Play, Radio } from 'lucide-react';
import type { ReactNode } from 'react';
import type { LiveShow } from '#shared/contract/listening.ts';
import { useQuery } from '../../api/use-query.ts';
import { Button } from '../../components/Button.tsx';
import { openMenu } from '../../components/overlays/Menu.tsx';
import { navigate } from '../../state/navigation.ts';
import { formatMoment } from '../../text/dates.ts';
import { FeedLinks } from './Credits.tsx';
import { play } from '../player.ts';

export function LiveCard({ playable, status, startsAt, links }: LiveShow): ReactNode {
  const isOn = status === 'live';
  return (
    <li className="row wrap bordered live-card">
      <span className={isOn ? 'tag live-tag' : 'tag'}>
        <Radio aria-hidden />
        {isOn ? 'Live now' : `Live ${startsAt === null ? 'soon' : formatMoment(startsAt)}`}
      </span>
      <strong className="truncate" dir="auto">
        {playable.title}
      </strong>
      {isOn && playable.sources.length > 0 && (
        <Button icon={Play} onPress={() => play(playable)}>
          Listen live
        </Button>
      )}
      {isOn && playable.sources.length === 0 && (
        <span className="muted">This show has no stream that Podferry can play.</span>
      )}
      <FeedLinks links={links} />
    </li>
  );
}

/** For the status bar: leads to whichever shows are on the air. */
export function LiveNow(): ReactNode {
  const live = useQuery('listening.live', {}).data ?? [];
  const actions = live.map(({ playable: { showId, showTitle } }) => ({
    label: showTitle,
    icon: Radio,
    run: () => navigate('show', showId),
  }));
  const [first, second] = actions;
  if (!first) return null;
  return (
    <Button
      variant="link"
      icon={Radio}
      onPress={({ target }) => (second ? openMenu(target, 'Live now', actions) : first.run())}
    >
      <bdi className="truncate live-name">
        Live now: {second ? `${actions.length} shows` : first.label}
      </bdi>
    </Button>
  );
}
