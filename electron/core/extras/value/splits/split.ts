import type { Share } from '#shared/contract/extras/value.ts';
import { AppError } from '#shared/errors.ts';
import { clamp } from '#shared/numbers.ts';
import type { Recipient } from './blocks.ts';
import { problemOf } from './recipients.ts';

const MAX_RECIPIENTS = 200;

/** The recipients to whom a time split sends part of the amount, after fees. */
export interface RemoteShare {
  recipients: Recipient[];
  percentage: number;
  remote: Share['remote'];
}

const sum = (values: readonly bigint[]): bigint => values.reduce((a, b) => a + b, 0n);
/** Feeds write shares such as 33.3, so six decimals count. */
const scaled = (value: number): bigint => BigInt(Math.round(value * 1e6));
const WHOLE = scaled(100);

/** Whole parts in proportion that add up to the total. The largest remainders get what is left over. */
export function apportion(total: number, weights: readonly bigint[]): number[] {
  const all = sum(weights);
  const parts = weights.map((weight) => ({
    whole: (BigInt(total) * weight) / all,
    remainder: (BigInt(total) * weight) % all,
  }));
  const left = total - Number(sum(parts.map(({ whole }) => whole)));
  for (const part of parts.toSorted((a, b) => Number(b.remainder - a.remainder)).slice(0, left))
    part.whole += 1n;
  return parts.map(({ whole }) => Number(whole));
}

function weigh(recipients: readonly Recipient[]): { recipient: Recipient; shares: bigint }[] {
  if (recipients.length > MAX_RECIPIENTS)
    throw new AppError('too-large', `The value block has more than ${MAX_RECIPIENTS} recipients.`);
  return recipients.map((recipient) => ({
    recipient,
    shares: recipients.length === 1 ? 1n : scaled(Math.max(recipient.split ?? 0, 0)),
  }));
}

const sharesOf = (recipients: ReturnType<typeof weigh>): bigint =>
  sum(recipients.map(({ shares }) => shares));

export const hasShares = (recipients: readonly Recipient[]): boolean =>
  sharesOf(weigh(recipients)) > 0n;

/** Everyone's exact fraction is put over one denominator, so that rounding happens once. */
export function splitAmount(
  msat: number,
  recipients: readonly Recipient[],
  remoteShare?: RemoteShare,
): Share[] {
  const local = weigh(recipients);
  const guests = weigh(remoteShare?.recipients ?? []);
  const guestShares = sharesOf(guests);
  const percentage = clamp(remoteShare?.percentage ?? 0, 0, 100);
  const diverted = guestShares === 0n ? 0n : scaled(percentage);
  const afterFees =
    sharesOf(local) === 0n ? 1n : sharesOf(local.filter(({ recipient }) => !recipient.fee));
  const weighed = [
    ...local.map(({ recipient, shares }) => ({
      recipient,
      shares,
      remote: null,
      weight: shares * (recipient.fee ? WHOLE : WHOLE - diverted) * (guestShares || 1n),
    })),
    ...guests.map((guest) => ({
      ...guest,
      remote: remoteShare?.remote ?? null,
      weight: afterFees * diverted * guest.shares,
    })),
  ];
  const weights = weighed.map(({ weight }) => weight);
  if (sum(weights) === 0n)
    throw new AppError('invalid-input', 'The value block gives nobody a share.');
  const amounts = apportion(msat, weights);
  return weighed.flatMap(({ recipient, shares, remote, weight }, at) => {
    const isUnreadable = shares === 0n && (recipient.split ?? -1) < 0;
    if (weight === 0n && !isUnreadable) return [];
    return {
      name: recipient.name ?? null,
      address: recipient.address ?? null,
      msat: amounts[at] ?? 0,
      type: recipient.type ?? null,
      fee: recipient.fee ?? false,
      customKey: recipient.customKey ?? null,
      customValue: recipient.customValue ?? null,
      remote,
      problem: isUnreadable ? 'Its split is not a number of shares.' : problemOf(recipient),
    };
  });
}
