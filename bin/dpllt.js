#!/usr/bin/env node
// A plugin imports the library, so the command line must then share its copy of the core.
const loadsPlugins = process.argv.some((argument) => argument.startsWith('--theory'));
await import(loadsPlugins ? '../dist/cli.js' : '../dist/cli-alone.js');
