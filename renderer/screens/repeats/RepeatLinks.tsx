import { Scissors } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Show } from '#shared/contract/library.ts';
import { plural } from '#shared/format.ts';
import { useQuery } from '../../api/use-query.ts';
import { Button } from '../../components/Button.tsx';
import { navigate } from '../../state/navigation.ts';
import { RepeatModeField } from './RepeatMode.tsx';

/** For the show's header. It takes no room while repeats are off. */
export function RepeatsLink({ show }: { show: Show }): ReactNode {
  const review = useQuery('repeats.review', { showId: show.id }).data;
  if (!review || review.mode === 'off') return null;
  const open = review.mode === 'ask' ? review.repeats.filter(({ choice }) => choice === null) : [];
  return (
    <Button variant="link" icon={Scissors} onPress={() => navigate('repeats', show.id)}>
      {open.length > 0 ? `${plural(open.length, 'repeat')} to review` : 'Repeats'}
    </Button>
  );
}

export function RepeatSection({ show }: { show: Show }): ReactNode {
  const review = useQuery('repeats.review', { showId: show.id }).data;
  return (
    <>
      {review && <RepeatModeField showId={show.id} mode={review.mode} />}
      <p className="muted small">
        Finds the intros, outros and recorded adverts that recur in this show. To hear them and
        choose, open Repeats in the show’s menu.
      </p>
    </>
  );
}
