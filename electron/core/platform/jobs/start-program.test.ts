import { buffer, text } from 'node:stream/consumers';
import { describe, expect, test, vi } from 'vitest';
import { neverBlockOnStart, startProgram } from './start-program.ts';

const system = vi.hoisted(() => ({ mounts: '' }));
vi.mock('node:fs/promises', () => ({ readFile: async () => system.mounts }));

neverBlockOnStart();

describe.each([
  ['no FUSE mount', '36 35 98:0 / / rw - ext4 /dev/sda1 rw'],
  ['a FUSE mount', '36 35 0:50 / /mnt/nas rw - fuse.sshfs nas: rw'],
])('with %s', (_name, mounts) => {
  const start = (script, program = process.execPath) => {
    system.mounts = mounts;
    return startProgram(program, ['-e', script], {});
  };

  test("a program's output and status arrive whole", async () => {
    const { stdout, stderr, ended } = await start(
      'process.stdout.write(Buffer.alloc(3e6, 255)); console.error("oh"); process.exitCode = 3',
    );
    const [bytes, complaint] = await Promise.all([buffer(stdout), text(stderr)]);
    expect([bytes.equals(Buffer.alloc(3e6, 255)), complaint, await ended]).toEqual([
      true,
      'oh\n',
      3,
    ]);
  });

  test('a program is killed although nobody reads its output', async () => {
    const { stdout, stderr, kill, ended } = await start(
      'process.stdout.write(Buffer.alloc(1e7)); setInterval(() => {}, 1000)',
    );
    stderr.resume();
    await stdout[Symbol.asyncIterator]().next();
    kill();
    stdout.destroy();
    expect(await ended).toBe('SIGKILL');
  });

  test.each([
    ['reads all its input', 'process.stdin.pipe(process.stdout)', 3e6],
    ['ends with its input still open', '', 0],
  ])('a program that %s is seen to end', async (_what, script, bytes) => {
    system.mounts = mounts;
    const { stdin, stdout, ended } = await startProgram(process.execPath, ['-e', script], {
      stdio: ['pipe', 'pipe', 'pipe'],
    });
    stdin!.on('error', () => undefined).write(Buffer.alloc(3e6));
    if (bytes > 0) stdin!.end();
    expect([(await buffer(stdout)).length, await ended]).toEqual([bytes, 0]);
  });

  test('a program that is missing says so', async () => {
    expect(await (await start('', 'no-such-program')).ended).toMatchObject({ code: 'ENOENT' });
  });
});
