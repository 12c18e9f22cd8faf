#!/usr/bin/env node
// A plugin imports the library, so the command line must then share its copy of the core. Certificates are left to
// that bundle too, so that other runs need not load them.
if (process.argv.some((argument) => /^--theory|^--proof|^check$/.test(argument))) import('../dist/cli.js');
else require('./compiled.js').run();
