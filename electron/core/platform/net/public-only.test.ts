import { expect, test } from 'vitest';
import { isPrivateAddress } from './public-only.ts';

// These are only sorted. Nothing connects to them.
test('distinguishes private IP addresses from public ones, in every spelling', () => {
  const inside = '127.0.0.1 0.0.0.0 10.1.2.3 172.31.0.1 192.168.1.1 169.254.1.1 100.64.0.1';
  const insideSix = ':: ::1 fd00::1 fe80::1 ::ffff:7f00:1 64:ff9b::a00:1 2002:c0a8:101::1';
  const outside = '203.0.113.7 172.32.0.1 2001:db8::1 ::ffff:cb00:7107 64:ff9b::cb00:7107';
  expect(`${inside} ${insideSix}`.split(' ').filter((ip) => !isPrivateAddress(ip))).toEqual([]);
  expect(outside.split(' ').filter(isPrivateAddress)).toEqual([]);
});
