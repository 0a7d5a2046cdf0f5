import type { Share } from '#shared/contract/extras/value.ts';
import type { Recipient } from './blocks.ts';

export const BOOST_RECORD = '7629169';
const PREIMAGE_RECORD = '5482373484';
const FIRST_CUSTOM_RECORD = 65_536;
const MAX_RECORD_BYTES = 200;

export const NODE_KEY = /^0[23][0-9a-f]{64}$/i;
const LIGHTNING_ADDRESS = /^[\w+-][\w.+-]{0,127}@[^\s/\\?#@%]{1,260}$/;

export function recordProblem(key: string | undefined, value: string | undefined): string | null {
  if (key === undefined && value === undefined) return null;
  // Without the whole pair, a shared node cannot tell whose money it is.
  if (key === undefined || value === undefined)
    return 'It has only one of customKey and customValue.';
  const isCustom = /^[1-9]\d{0,14}$/.test(key) && Number(key) >= FIRST_CUSTOM_RECORD;
  if (!isCustom) return `Its customKey is not a whole number from ${FIRST_CUSTOM_RECORD} up.`;
  if (key === BOOST_RECORD || key === PREIMAGE_RECORD) return 'Its customKey is reserved.';
  return Buffer.byteLength(value) > MAX_RECORD_BYTES ? 'Its customValue is too long.' : null;
}

export function problemOf({ type, address, customKey, customValue }: Recipient): string | null {
  if (address === undefined) return 'It has no address.';
  if (type === 'node') {
    if (!NODE_KEY.test(address)) return 'Its address is not a node key.';
  } else if (type === 'lnaddress') {
    if (!LIGHTNING_ADDRESS.test(address) || !URL.canParse(`https://${address}`))
      return 'Its address is not a Lightning address.';
  } else return 'Its type is neither "node" nor "lnaddress".';
  return recordProblem(customKey, customValue);
}

/** Equal for shares that may be paid as one. */
export function payeeOf({ name, type, address, customKey, customValue, remote }: Share): string {
  const item = [remote?.feedGuid, remote?.itemGuid];
  return JSON.stringify([name, type, address, customKey, customValue, ...item]);
}
