import { lookup, promises as dns, type LookupAddress } from 'node:dns';
import { BlockList, isIP, type LookupFunction } from 'node:net';
import { AppError } from '#shared/errors.ts';

/** IPv4 ranges also match their `::ffff:` spelling. */
const NOT_PUBLIC = `0.0.0.0/8 10.0.0.0/8 100.64.0.0/10 127.0.0.0/8 169.254.0.0/16 172.16.0.0/12
  192.0.0.0/24 192.168.0.0/16 198.18.0.0/15 224.0.0.0/3
  ::/96 64:ff9b:1::/48 fc00::/7 fe80::/9 ff00::/8`;
/** NAT64 and 6to4 carry an IPv4 address inside an IPv6 one. */
const CARRIERS: [prefixBits: number, wrap: (groups: string) => string][] = [
  [96, (groups) => `64:ff9b::${groups}`],
  [16, (groups) => `2002:${groups}::`],
];

let ranges: BlockList | undefined;

function listRanges(): BlockList {
  const list = new BlockList();
  for (const range of NOT_PUBLIC.split(/\s+/)) {
    const [network = '', bits] = range.split('/');
    list.addSubnet(network, Number(bits), isIP(network) === 4 ? 'ipv4' : 'ipv6');
    if (isIP(network) !== 4) continue;
    const hex = Buffer.from(network.split('.').map(Number)).toString('hex');
    for (const [prefixBits, wrap] of CARRIERS)
      list.addSubnet(wrap(`${hex.slice(0, 4)}:${hex.slice(4)}`), prefixBits + Number(bits), 'ipv6');
  }
  return list;
}

export function isPrivateAddress(ip: string): boolean {
  return (ranges ??= listRanges()).check(ip, isIP(ip) === 4 ? 'ipv4' : 'ipv6');
}

export class PrivateAddressError extends AppError {
  constructor(host: string) {
    super('unsupported', `${host} is a private or loopback address.`);
  }
}

/** Checks the DNS answer that the socket will use, so the name cannot be rebound after the check. */
export const publicLookup: LookupFunction = (hostname, options, callback) => {
  lookup(hostname, options, (error, found, family) => {
    const addresses = typeof found === 'string' ? [{ address: found }] : found;
    const isRefused = !error && addresses.some(({ address }) => isPrivateAddress(address));
    callback(isRefused ? new PrivateAddressError(hostname) : error, found, family);
  });
};

/** For what `publicLookup` never sees: a written-out address, and a name that a proxy resolves. */
export async function checkPublic(url: URL, isProxied: boolean): Promise<void> {
  const address = url.hostname.replace(/^\[|\]$/g, '');
  let found: Pick<LookupAddress, 'address'>[] = [];
  if (isIP(address)) found = [{ address }];
  // Behind some proxies no outside name resolves.
  else if (isProxied) found = await dns.lookup(address, { all: true }).catch(() => []);
  if (found.some((each) => isPrivateAddress(each.address))) throw new PrivateAddressError(address);
}
