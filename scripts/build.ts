import { globSync, rmSync } from 'node:fs';
import { build } from 'rolldown';
import * as vite from 'vite';
import { BUNDLES } from './bundles.ts';
import { writeNotices } from './notices.ts';

for (const part of globSync('dist/part-*')) rmSync(part);
const builds = await Promise.all([build(BUNDLES), vite.build({ logLevel: 'warn' })]);
writeNotices(builds.flat().flatMap((result) => ('output' in result ? result.output : [])));
