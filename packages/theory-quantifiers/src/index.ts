export { quantifierCommands } from './commands.js';
export { quantifierMethods } from './methods.js';
export { quantifierPlugin } from './plugin.js';
