import * as esbuild from 'esbuild';
import * as vite from 'vite';
import { BUNDLES } from './bundles.ts';
import { writeNotices } from './notices.ts';

const [{ metafile }, page] = await Promise.all([
  esbuild.build({ ...BUNDLES, metafile: true }),
  vite.build({ logLevel: 'warn' }),
]);
writeNotices(metafile, page);
