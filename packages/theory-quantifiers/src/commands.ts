import { Interrupt } from '@dpllt/core';
import { type Extension, printShared } from '@dpllt/smtlib';
import { readable } from './language/readable.js';

/** `(get-qe formula)` prints an equivalent without quantifiers. The assertions play no part in it. */
export const quantifierCommands: Extension = {
  commands: {
    *'get-qe'(input, script) {
      const formula = script.readFormula(input);
      input.end();
      try {
        const plugin = script.session.plugins.find(({ eliminateQuantifiers }) => eliminateQuantifiers)!;
        const result = yield* plugin.eliminateQuantifiers!(formula, script.terms, script.limits());
        return printShared(readable(result, script.terms));
      } catch (error) {
        if (!(error instanceof Interrupt)) throw error;
        throw input.error(`get-qe was stopped: ${error.message}`, input.command.start);
      }
    },
  },
};
