import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { tempFolder } from '#testing/core.ts';
import { writeFileIn } from '#testing/folders.ts';
import { Database } from './database.ts';
import { tryLock } from './lock.ts';

const FIRST = "CREATE TABLE notes (text TEXT); INSERT INTO notes VALUES ('kept')";

function open(file, migrations) {
  const db = new Database(file, migrations);
  db.open();
  onTestFinished(() => db.close());
  return db;
}

function libraryAtFirstVersion() {
  const file = path.join(tempFolder(), 'library.db');
  new Database(file, [FIRST]).open().close();
  return file;
}

test('migrations run after one backup', () => {
  const file = libraryAtFirstVersion();
  const db = open(file, [
    FIRST,
    "UPDATE notes SET text = 'half'",
    "UPDATE notes SET text = 'migrated'",
  ]);

  expect(db.column('SELECT text FROM notes')).toEqual(['migrated']);
  expect(open(`${file}.v1.backup`, [FIRST]).column('SELECT text FROM notes')).toEqual(['kept']);
  expect(existsSync(`${file}.v2.backup`)).toBe(false);
});

test('a migration that fails changes nothing', () => {
  const file = libraryAtFirstVersion();
  expect(() => open(file, [FIRST, 'DELETE FROM notes; SELECT nonsense'])).toThrow('nonsense');
  expect(open(file, [FIRST]).column('SELECT text FROM notes')).toEqual(['kept']);
});

test('a newer library is refused', () => {
  expect(() => open(libraryAtFirstVersion(), [])).toThrow('newer Podferry');
});

test('a file that is not a library is reported, and left alone', () => {
  const file = writeFileIn(tempFolder(), 'library.db', 'not a database '.repeat(100));
  expect(() => open(file)).toThrow(`${file} is damaged`);
  expect(readFileSync(file, 'utf8')).toBe('not a database '.repeat(100));
});

test('a lock holds across processes, and ends with its holder', async () => {
  const file = path.join(tempFolder(), 'lock');
  const script = `const { tryLock } = await import(process.argv[1]);
    globalThis.lock = tryLock(process.argv[2]); console.log('held'); process.stdin.resume();`;
  const holder = spawn(process.execPath, [
    '--input-type=module',
    '-e',
    script,
    new URL('lock.ts', import.meta.url).href,
    file,
  ]);
  await once(holder.stdout, 'data');
  expect(tryLock(file)).toBeNull();

  holder.kill('SIGKILL');
  await once(holder, 'exit');
  const lock = tryLock(file);
  expect(lock).not.toBeNull();
  lock.release();
});
