// A hook of electron-builder.yml. Plain JavaScript, because the builder may run on any Node.
import { Arch } from 'electron-builder';

const FIRST_ELECTRON_WITH_FILE_FUSE = 29;

export default function beforePack({ electronPlatformName, arch, packager }) {
  const target = `${electronPlatformName}-${Arch[arch]}`;
  if (target !== `${process.platform}-${process.arch}`)
    throw new Error(`Build ${target} on such a machine: ffmpeg and drivelist are this one's own.`);

  // PODFERRY_ELECTRON may name an older Electron, and the builder fails on a fuse that is not there.
  if (Number.parseInt(packager.info.framework.version, 10) < FIRST_ELECTRON_WITH_FILE_FUSE)
    delete packager.config.electronFuses.grantFileProtocolExtraPrivileges;
}
