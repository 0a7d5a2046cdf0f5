import './value.css';
import type { ReactNode } from 'react';
import type { Share, Split } from '#shared/contract/extras/value.ts';
import { formatSats } from '#shared/format.ts';
import { WarningNotices } from '../../components/Notice.tsx';

export function Payee({ name, address }: Pick<Share, 'name' | 'address'>): ReactNode {
  return (
    <strong className="truncate" dir="auto">
      {name ?? address ?? 'Unnamed'}
    </strong>
  );
}

/** Who gets what. `whyUnpayable` says why someone will get nothing. */
export function Shares({
  split: { shares, warnings },
  whyUnpayable,
}: {
  split: Split;
  whyUnpayable: (share: Share) => string | null;
}): ReactNode {
  return (
    <>
      <ul className="shares" aria-label="Who gets what">
        {shares.map((share, at) => {
          const obstacle = whyUnpayable(share);
          return (
            <li key={at} className="row">
              <span className="pane">
                <span className="row">
                  <Payee {...share} />
                  {share.fee && <span className="tag">Fee</span>}
                  {share.remote && (
                    <span className="tag">
                      <bdi className="truncate">{share.remote.title ?? 'Playing now'}</bdi>
                    </span>
                  )}
                </span>
                <span className="truncate small muted" title={share.address ?? undefined}>
                  {share.address}
                </span>
                {obstacle !== null && <span className="small warning">Not paid. {obstacle}</span>}
              </span>
              <span className="sats">
                {obstacle === null ? formatSats(share.msat) : <s>{formatSats(share.msat)}</s>}
              </span>
            </li>
          );
        })}
      </ul>
      <WarningNotices messages={warnings} />
    </>
  );
}
