// Loaded before Podferry. Adds two failures that are common on Windows, and that Wine does not have.
const fs = require('node:fs');
const path = require('node:path');

const refusal = (syscall, file) =>
  Object.assign(new Error(`EPERM: operation not permitted, ${syscall} '${file}'`), {
    code: 'EPERM',
    syscall,
    path: file,
  });

function failWhen(syscall, shouldFail) {
  const [real, realSync] = [fs.promises[syscall], fs[`${syscall}Sync`]];
  fs.promises[syscall] = (file, ...rest) =>
    shouldFail(file) ? Promise.reject(refusal(syscall, file)) : real(file, ...rest);
  fs[`${syscall}Sync`] = (file, ...rest) => {
    if (shouldFail(file)) throw refusal(syscall, file);
    return realSync(file, ...rest);
  };
}

// A drive's root cannot be made, even with `recursive`.
failWhen('mkdir', (folder) => /^[a-z]:\\$/i.test(path.resolve(folder)));

// A virus scanner holds each file during the first attempt to rename it.
const scanned = new Set();
failWhen('rename', (file) => !scanned.has(file) && Boolean(scanned.add(file)));
