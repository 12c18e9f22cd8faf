#!/usr/bin/env node
// A plugin imports the library, so the command line must then share its copy of the core.
if (process.argv.some((argument) => argument.startsWith('--theory'))) import('../dist/cli.js');
else require('./compiled.js');
