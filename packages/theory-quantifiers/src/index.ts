export { quantifierCommands } from './commands.js';
export { decideQuantified } from './models/decide.js';
export { quantifierPlugin } from './plugin.js';
