import { spawnSync } from 'node:child_process';
import { findPrograms } from './programs.ts';
import { skipReason } from './requirements.ts';

/** The first on the PATH is often a version manager's, which does not see the system's modules. */
export function pythonWith(...modules: string[]) {
  return findPrograms('python3').find(
    (python) => spawnSync(python, ['-c', `import ${modules.join()}`]).status === 0,
  );
}

export const pythonSkipReason = (...modules: string[]) =>
  skipReason(pythonWith(...modules) !== undefined, `Python with ${modules.join(' and ')}`);
