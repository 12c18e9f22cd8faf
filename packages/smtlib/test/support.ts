import { Language, Session } from '@dpllt/core';
import { Interpreter, readProblem } from '@dpllt/smtlib';
import { arithmeticPlugin } from '@dpllt/theory-arith';
import { eufPlugin } from '@dpllt/theory-euf';

export const plugins = [eufPlugin, arithmeticPlugin];
export const language = new Language(plugins);

export function interpreter(options = {}) {
  const replies = [];
  const script = new Interpreter({
    createSession: () => new Session({ plugins }),
    write: (reply) => replies.push(reply.trimEnd()),
    ...options,
  });
  return { script, replies };
}

export function repliesTo(text, options = {}) {
  const { script, replies } = interpreter(options);
  script.run(text);
  return replies;
}

/** The terms that `texts` stand for after `preamble`, in one store. */
export function formulasOf(preamble, ...texts) {
  const { assertions } = readProblem(preamble + texts.map((text) => `(assert ${text})`).join(''), plugins);
  return assertions.map(({ formula }) => formula);
}

/** The one list that `text` is, as nested arrays of tokens; throws if it is anything else. */
export function parseReply(text) {
  const stack = [[]];
  const rest = text.replace(/"(?:[^"]|"")*"|\|[^|]*\||[()]|[^\s()|"]+/g, (token) => {
    if (token === '(') stack.push([]);
    else if (token === ')') stack.at(-2).push(stack.pop());
    else stack.at(-1).push(token);
    return '';
  });
  if (rest.trim() !== '' || stack.length !== 1 || stack[0].length !== 1) throw new Error(`malformed reply: ${text}`);
  return stack[0][0];
}
