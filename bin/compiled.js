// Starts the command line from the bytecode that the build saved, which takes half as long as from its source.
const { existsSync, readFileSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { Script } = require('node:vm');

const source = join(__dirname, '../dist/cli-alone.js');
/** Bytecode suits only the very Node that made it. Any other finds none, and compiles the source. */
const bytecode = join(__dirname, `../dist/cli-alone-${process.version}-${process.platform}-${process.arch}.bin`);

function compile(cachedData) {
  return new Script(`(function (require, moduleUrl) {${readFileSync(source, 'utf8')}\n})`, {
    filename: source,
    cachedData,
  });
}

exports.run = () => {
  const main = compile(existsSync(bytecode) ? readFileSync(bytecode) : undefined).runInThisContext();
  main(require, require('node:url').pathToFileURL(source));
};

/** V8 compiles a function when it is first called, unless it is told not to be lazy. */
exports.saveBytecode = () => {
  const { setFlagsFromString } = require('node:v8');
  setFlagsFromString('--no-lazy');
  const script = compile();
  setFlagsFromString('--lazy');
  writeFileSync(bytecode, script.createCachedData());
};
