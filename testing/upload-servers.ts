import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import os from 'node:os';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { Transform } from 'node:stream';
import tls from 'node:tls';
import { makeTempFolder, removeFolder, writeFileIn } from './folders.ts';
import { findPrograms, programsSkipReason } from './programs.ts';
import { pythonSkipReason, pythonWith } from './python.ts';
import { skipReason } from './requirements.ts';

/** It refuses to be started by name. */
const [SSHD] = findPrograms('sshd');
const CUT_AT_BYTES = 300_000;
const FTP_MODULES = { ftp: ['pyftpdlib'], ftps: ['pyftpdlib', 'OpenSSL'] };

export const ftpSkipReason = (scheme: 'ftp' | 'ftps') =>
  pythonSkipReason(...FTP_MODULES[scheme]) ??
  (scheme === 'ftps' ? programsSkipReason('openssl') : null);

export const sshSkipReason = () =>
  skipReason(process.platform === 'linux' && process.getuid?.() === 0, 'root on Linux') ??
  programsSkipReason('sshd', 'ssh-keygen');

/** Runs something when the test has ended. */
type Later = (stop: () => void) => void;

function twoFolders(later: Later) {
  const folders = [makeTempFolder(), makeTempFolder()];
  later(() => folders.forEach((folder) => removeFolder(folder)));
  return folders;
}

const FTP_SERVER = `
import logging, os, sys
from pyftpdlib import authorizers, handlers, servers
root, cut, certificate = sys.argv[1:]
logging.basicConfig(level=logging.CRITICAL)
Handler = handlers.TLS_FTPHandler if certificate else handlers.FTPHandler
class Data(Handler.dtp_handler):
    # Version 1.5 drops a data connection whose TLS handshake comes before the STOR, which RFC 4217 allows.
    def readable(self):
        return getattr(self, '_ssl_accepting', False) or super().readable()
    def handle_read_event(self):
        super().handle_read_event()
        if self.tot_bytes_received > ${CUT_AT_BYTES} and os.path.exists(cut):
            os.remove(cut)
            self.cmd_channel.close()
Handler.dtp_handler = Data
Handler.auth_failed_timeout = 0
if certificate:
    Handler.certfile = certificate
    Handler.tls_control_required = Handler.tls_data_required = True
Handler.authorizer = authorizers.DummyAuthorizer()
Handler.authorizer.add_user('me', 's3cret@', root, perm='elradfmw')
server = servers.FTPServer(('127.0.0.1', 0), Handler)
print(server.address[1], flush=True)
server.serve_forever()`;

/** pyftpdlib on loopback. `cutNext` makes it drop the connection in the middle of the next large file. */
export async function ftpServer(scheme: 'ftp' | 'ftps', later: Later) {
  const [root, own] = twoFolders(later);
  const certificate = scheme === 'ftps' ? path.join(own, 'server.pem') : '';
  const subject = ['-subj', '/CN=localhost', '-addext', 'subjectAltName=IP:127.0.0.1'];
  const pem =
    certificate &&
    execFileSync(
      'openssl',
      ['req', '-x509', '-newkey', 'rsa:2048', '-nodes', '-keyout', '-', ...subject],
      { stdio: 'pipe' },
    ).toString();
  if (pem) writeFileIn(own, 'server.pem', pem);
  const python = pythonWith(...FTP_MODULES[scheme]);
  const child = spawn(python, ['-c', FTP_SERVER, root, path.join(own, 'cut'), certificate], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  later(() => void child.kill('SIGKILL'));
  const [port] = await once(createInterface(child.stdout), 'line');
  return {
    folder: path.join(root, 'my show'),
    settings: { target: `${scheme}://me:s3cret%40@127.0.0.1:${port}/my%20show` },
    cutNext: () => writeFileIn(own, 'cut', ''),
    trust() {
      const before = tls.getCACertificates();
      if (pem) tls.setDefaultCACertificates([pem]);
      later(() => tls.setDefaultCACertificates(before));
    },
  };
}

/** OpenSSH on loopback, started for each connection as inetd would. */
export async function sftpServer(later: Later) {
  const [root, own] = twoFolders(later);
  const [hostKey, identityFile] = ['host', 'user'].map((name) => path.join(own, name));
  for (const file of [hostKey, identityFile])
    execFileSync('ssh-keygen', ['-q', '-t', 'ed25519', '-N', '', '-f', file]);
  const options = [
    `HostKey ${hostKey}`,
    `AuthorizedKeysFile ${identityFile}.pub`,
    'StrictModes no',
    'PasswordAuthentication no',
    'Subsystem sftp internal-sftp',
    'ForceCommand internal-sftp',
  ];
  const config = writeFileIn(own, 'sshd_config', options.join('\n'));
  mkdirSync('/run/sshd', { recursive: true });
  let cuts = false;
  const server = createServer((socket) => {
    const child = spawn(SSHD, ['-i', '-q', '-f', config], { stdio: ['pipe', 'pipe', 'ignore'] });
    let bytes = 0;
    const meter = new Transform({
      transform(chunk, _encoding, done) {
        if (!cuts || (bytes += chunk.length) < CUT_AT_BYTES) return done(null, chunk);
        cuts = false;
        socket.destroy();
      },
    });
    socket.pipe(meter).pipe(child.stdin.on('error', () => undefined));
    child.stdout.pipe(socket);
    socket.on('error', () => undefined).on('close', () => child.stdin.end());
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  later(() => void server.close());
  const address = `sftp://${os.userInfo().username}@127.0.0.1:${(server.address() as AddressInfo).port}`;
  const fingerprint = execFileSync('ssh-keygen', ['-l', '-f', hostKey], { encoding: 'utf8' }).split(
    ' ',
  )[1];
  return {
    folder: path.join(root, 'my show'),
    settings: { target: `${address}${root}/my%20show`, identityFile, hostKey: fingerprint },
    cutNext: () => (cuts = true),
    trust: () => undefined,
  };
}
