// Loaded into Topaz to empty its mount table, so that it sees no trash but the one at home.
const fs = require('node:fs');

const { readFileSync } = fs;
fs.readFileSync = (path, options) =>
  path === '/proc/self/mounts' ? '' : readFileSync(path, options);
