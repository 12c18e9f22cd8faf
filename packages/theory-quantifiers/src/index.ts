export { quantifierCommands } from './commands.js';
export { linkInstantiation } from './general.js';
export { quantifierMethods } from './methods.js';
export { quantifierPlugin } from './plugin.js';
