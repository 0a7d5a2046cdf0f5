import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { tempFolder } from '#testing/core.ts';
import { createLog } from './log.ts';

test('of a URL, only the host is logged', () => {
  const file = path.join(tempFolder(), 'log');
  createLog(file)('Reading https://me:hunter2@feeds.example/hunter2?key=hunter2 failed');
  expect(readFileSync(file, 'utf8')).toMatch(/Z Reading https:\/\/feeds.example\/… failed\n$/);
});

test('a full log is rotated', () => {
  const file = path.join(tempFolder(), 'log');
  const log = createLog(file);
  log('x'.repeat(1_000_001));
  log('next');
  expect(readFileSync(file, 'utf8')).toMatch(/^\S+ next\n$/);
  expect(readFileSync(`${file}.1`, 'utf8')).toContain('xxx');
});
