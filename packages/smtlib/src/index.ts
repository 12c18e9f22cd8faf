export { ScriptError } from './errors.js';
export { definitionsOf, printModel } from './print/model.js';
export { printScript } from './print/script.js';
export { printShared } from './print/terms.js';
export type { Lexer } from './read/lexer.js';
export { type Extension, Interpreter, type InterpreterOptions, type ScriptOutcome } from './run/interpreter.js';
export { type Problem, readProblem } from './run/problem.js';
export { VERSION, printStatistics } from './run/queries.js';
export type { Assertion } from './run/script.js';
