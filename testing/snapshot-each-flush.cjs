// Preloaded into Podferry on the FAT32 rig. After each flush, saves what a power cut would leave.
const fs = require('node:fs');
const { isMainThread } = require('node:worker_threads');

let count = 0;

function snapshot() {
  const name = `${process.env.SNAPSHOTS}/cut-${String((count += 1)).padStart(4, '0')}`;
  fs.writeFileSync(`${name}.wanted`, '');
  while (!fs.existsSync(`${name}.img`))
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
}

const { open } = fs.promises;
fs.promises.open = async (file, ...rest) => {
  const handle = await open(file, ...rest);
  if (!isMainThread || !String(file).startsWith('/media/')) return handle;
  const sync = handle.sync.bind(handle);
  handle.sync = () => sync().then(snapshot);
  return handle;
};
