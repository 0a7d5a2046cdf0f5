import type { ReactNode } from 'react';
import type { Offer } from '#shared/contract/extras/value.ts';
import { formatDuration, formatSats, plural } from '#shared/format.ts';
import { act } from '../../api/act.ts';
import { useQuery } from '../../api/use-query.ts';
import { Button } from '../../components/Button.tsx';
import { Notice } from '../../components/Notice.tsx';
import { openDialog } from '../../components/overlays/Dialog.tsx';
import { navigate } from '../../state/navigation.ts';
import { PayDialog } from './PayDialog.tsx';

function OfferDialog({ offer: { episodeId, title, seconds } }: { offer: Offer }): ReactNode {
  return (
    <PayDialog title={`Pay for ${title}`} query={useQuery('value.quoteOffer', { episodeId })}>
      <p>
        {formatDuration(seconds)} heard on a player, at the show’s rate. It counts toward the daily
        budget.
      </p>
    </PayDialog>
  );
}

export function Offers(): ReactNode {
  const offers = useQuery('value.offers', {}).data ?? [];
  const hasWallet = Boolean(useQuery('value.status', {}).data?.wallet);
  if (offers.length === 0) return null;
  const decline = (some: Offer[]): unknown =>
    act('value.declineOffers', { episodeIds: some.map(({ episodeId }) => episodeId) });
  return (
    <section className="offers" aria-label="Heard on a player">
      <div className="row">
        <h2>Heard on a player</h2>
        <span className="muted">Nothing is paid unless you say so.</span>
        {offers.length > 1 && (
          <span className="push">
            <Button variant="link" onPress={() => decline(offers)}>
              Decline all
            </Button>
          </span>
        )}
      </div>
      <ul>
        {offers.map((offer) => (
          <li key={offer.episodeId} className="row">
            <span className="pane">
              <strong className="truncate" dir="auto">
                {offer.title}
              </strong>
              <span className="truncate small muted">
                <bdi>{offer.showTitle}</bdi> · {formatDuration(offer.seconds)}
              </span>
            </span>
            <Button
              isDisabled={!hasWallet}
              onPress={() => openDialog(() => <OfferDialog offer={offer} />)}
            >
              Pay {formatSats(offer.msat)}…
            </Button>
            <Button
              variant="quiet"
              aria-label={`Decline: ${offer.title}`}
              onPress={() => decline([offer])}
            >
              Decline
            </Button>
          </li>
        ))}
      </ul>
    </section>
  );
}

/** For the device screen, where a sync has just brought them in. */
export function OfferNotice(): ReactNode {
  const status = useQuery('value.status', {}).data;
  if (!status?.wallet || status.offerCount === 0) return null;
  return (
    <Notice actions={<Button onPress={() => navigate('payments')}>Review</Button>}>
      You can pay for {plural(status.offerCount, 'episode')} that you heard on a player.
    </Notice>
  );
}
