// Runs the command line's chunks from V8's bytecode, which takes half as long as from their source. The first run
// saves the bytecode inside the package, where only those can write who could change the source too.
const fs = require('node:fs');
const { join } = require('node:path');
const { pathToFileURL } = require('node:url');
const v8 = require('node:v8');
const { Script } = require('node:vm');

const dist = join(__dirname, '../dist');
const cache = join(__dirname, '../.cache/bytecode');
const exportsOf = new Map();

/** A chunk is a function that returns its exports; see packages/cli/build-start.js. */
function load(chunk) {
  if (!exportsOf.has(chunk)) {
    const run = compile(join(dist, 'start', chunk)).runInThisContext();
    exportsOf.set(chunk, run(load, pathToFileURL(join(dist, 'cli.js'))));
  }
  return exportsOf.get(chunk);
}

function compile(filename) {
  const source = fs.readFileSync(filename, 'utf8');
  // V8 compares only the source's length, so the name has the digest in its first line. The tag covers V8's flags.
  const digest = source.slice('//'.length, source.indexOf('\n'));
  const file = join(cache, `${digest}-${process.version}-${process.arch}-${v8.cachedDataVersionTag()}`);
  try {
    if (!fs.existsSync(file)) save(source, filename, file);
    return new Script(source, { filename, cachedData: fs.readFileSync(file) });
  } catch {
    // The package is read-only, or the disk is full.
    return new Script(source, { filename });
  }
}

function save(source, filename, file) {
  fs.mkdirSync(cache, { recursive: true });
  fs.accessSync(cache, fs.constants.W_OK);
  // V8 compiles a function when it is first called, unless it is told not to be lazy.
  v8.setFlagsFromString('--no-lazy');
  const script = new Script(source, { filename });
  v8.setFlagsFromString('--lazy');
  // Another run must never see half a file.
  const draft = `${file}.${process.pid}`;
  try {
    fs.writeFileSync(draft, script.createCachedData(), { flag: 'wx', flush: true });
    fs.renameSync(draft, file);
  } finally {
    fs.rmSync(draft, { force: true });
  }
}

load('main.js');
