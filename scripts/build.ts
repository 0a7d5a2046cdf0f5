import * as esbuild from 'esbuild';
import * as vite from 'vite';
import { BUNDLES } from './bundles.ts';

await Promise.all([esbuild.build(BUNDLES), vite.build({ logLevel: 'warn' })]);
