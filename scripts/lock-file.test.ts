import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { tempFolder } from '#testing/core.ts';
import { writeFileIn } from '#testing/folders.ts';
import { restoreGypfile } from './restore-gypfile.js';

const LOCK = readFileSync(new URL('../package-lock.json', import.meta.url), 'utf8');
const { packages } = JSON.parse(LOCK);

test('the lock file keeps npm 10 from compiling SQLite', () => {
  const { gypfile } = packages['node_modules/better-sqlite3'];
  expect(gypfile, 'Run "npm install", with no package name, to put it back').toBe(false);
});

test('the field is put back where npm dropped it, and nothing else changes', () => {
  const dropped = LOCK.replace(/,\s*"gypfile": false/, '');
  const file = writeFileIn(tempFolder(), 'package-lock.json', dropped);
  restoreGypfile(file);
  expect(readFileSync(file, 'utf8')).toBe(LOCK);
});

test('the lock file names no registry', () => {
  expect(Object.keys(packages).filter((name) => 'resolved' in packages[name])).toEqual([]);
});
