import { expect } from '@playwright/test';
import { nodeKey } from '#testing/lightning.ts';
import { publishPaidShow } from '../support/wallet.ts';
import { test } from './podferry.ts';

test('value split says who would get what', async ({ podferry, server }) => {
  const split = ['value', 'split', publishPaidShow(server), '--sats'];
  expect(await podferry.value(...split, '7')).toMatchObject([
    { name: 'Ana', address: nodeKey('Ana'), msat: 4200, problem: null },
    { name: 'Bo', msat: 2100 },
    { msat: 700, problem: 'Its address is not a node key.' },
  ]);
  const { stdout } = await podferry.run(...split, '7', '--episode', 'Crabs', '--at', '1:10');
  expect(stdout).toMatch(/^Host \(fee\) +0\.7 sats +02\w+\nGuest +6\.3 sats/);
  expect(await podferry.json(...split, '7', '--episode', 'Eels')).toMatchObject({
    status: 1,
    value: { error: { code: 'not-found' } },
  });
  expect((await podferry.run(...split, '1.5')).status).toBe(2);
  expect(server.requestsFor('/.well-known/lnurlp/bo')).toEqual([]);
});
