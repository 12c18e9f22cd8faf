import { type Extension, printModel } from '@dpllt/smtlib';

/** Prints the model after each `sat`, whether the script runs here or on a queue's worker. */
export const modelPrinter: Extension = {
  afterCheck(script, outcome) {
    if (outcome.status === 'sat') script.write(printModel(outcome.model, script.scope.declaredOperators()));
  },
};
