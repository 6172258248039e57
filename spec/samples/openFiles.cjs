/* eslint-disable @typescript-eslint/no-require-imports -- Only CommonJS can be loaded by both jest and --require. */
const fs = require('node:fs');
const { isMainThread } = require('node:worker_threads');

/** How many files under `directory` a process has open. Linux only. */
exports.countOpen = (pid, directory) =>
  fs.readdirSync(`/proc/${pid}/fd`).filter((fd) => {
    try {
      return fs.readlinkSync(`/proc/${pid}/fd/${fd}`).startsWith(`${directory}/`);
    } catch {
      // It was closed after the listing.
      return false;
    }
  }).length;

const { COUNT_OPEN_UNDER } = process.env;
if (COUNT_OPEN_UNDER && isMainThread) {
  process.on('exit', () => console.log(`open: ${exports.countOpen('self', COUNT_OPEN_UNDER)}`));
}
