import { init, killThreads } from 'z3-solver';

/** Z3 as a judge: `answer` maps a script with one check-sat to its verdict. */
export async function openZ3() {
  const { Z3, em } = await init();
  const context = Z3.mk_context(Z3.mk_config());
  // The package's asynchronous wrapper frees the script's text while Z3's thread still reads it.
  const evaluate = (text) => em.ccall('Z3_eval_smtlib2_string', 'string', ['number', 'string'], [context, text]);
  evaluate('(set-option :rlimit 20000)');
  const answer = (script) => {
    // Under push, Z3 no longer turns to its decision procedure for quantified arithmetic by itself.
    const check = /forall|exists/.test(script)
      ? '(check-sat-using (or-else (then simplify qsat) skip))'
      : '(check-sat)';
    const reply = evaluate(`(push)${script.replace('(check-sat)', check)}(pop)`).trim();
    if (/^(sat|unsat|unknown)$/.test(reply)) return reply;
    if (/resource limit|canceled/.test(reply)) return 'unknown';
    throw new Error(`Z3 replied ${reply}`);
  };
  return { answer, close: () => killThreads(em) };
}
