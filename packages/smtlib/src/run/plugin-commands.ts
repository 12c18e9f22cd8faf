import {
  type Bindings,
  type CommandReader,
  Operator,
  type Overload,
  type Sort,
  type SortFamily,
  type Term,
  expectTerm,
} from '@dpllt/core';
import { Cursor, faultIn } from '../read/cursor.js';
import type { Lexer } from '../read/lexer.js';
import type { Script } from './script.js';

class CommandCursor extends Cursor implements CommandReader {
  /** Held back until the command has succeeded. */
  readonly asserted: Term[] = [];

  constructor(
    input: Lexer,
    private readonly script: Script,
    private readonly plugin: string,
  ) {
    super(input, script.scope, script.builder.plain);
  }

  term(sort?: Sort, bindings?: Bindings): Term {
    // The reader may go through them twice.
    return this.script.reader.read(this.input, sort, bindings && [...bindings]);
  }

  declareSort(name: string, sort: Sort | SortFamily): void {
    this.scope.defineSort(this.scope.names.of(name), sort);
  }

  declare(text: string, meaning: Operator | Overload): void {
    const name = this.scope.names.of(text);
    if (meaning instanceof Operator) {
      if (!meaning.spec.range) throw new TypeError(`the operator ${meaning} has no range`);
      return this.scope.declare(
        name,
        meaning,
        meaning.spec.domain?.length ? undefined : this.terms.apply(meaning),
        'theory',
      );
    }
    const { plugin } = this;
    this.scope.overload(name, (args, context) => {
      try {
        const term = meaning(args, context);
        return term && expectTerm(term);
      } catch (error) {
        throw faultIn(error, plugin, `the symbol ${name}`);
      }
    });
  }

  assert(formula: Term): void {
    this.asserted.push(expectTerm(formula));
  }
}

/** The command of this name that a plugin brings, if one does. What it is refused may have been a constraint. */
export function pluginCommand(name: string, script: Script): ((input: Lexer) => string | void) | undefined {
  const found = script.scope.lookUp('command', name, (language) => language.entry('commands', name));
  if (!found) return undefined;
  const run = (cursor: CommandCursor): string | void => {
    try {
      return found.value(cursor);
    } catch (error) {
      throw faultIn(error, found.plugin, `the command ${name}`);
    }
  };
  return (input) =>
    script.constrain(input, () => {
      const cursor = new CommandCursor(input, script, found.plugin);
      const reply = run(cursor);
      input.end();
      if (cursor.asserted.length > 0) {
        script.assert({ formula: script.terms.and(cursor.asserted), name: undefined, text: undefined }, input.command);
        script.polymorphism?.notice(script.assertions.at(-1)!, input);
      }
      return typeof reply === 'string' ? reply : undefined;
    });
}
