// The npm package z3-solver as a command that runs one SMT-LIB file.
import { readFileSync } from 'node:fs';
import { init } from 'z3-solver';

const { Z3 } = await init();
const replies = await Z3.eval_smtlib2_string(Z3.mk_context(Z3.mk_config()), readFileSync(process.argv[2], 'utf8'));
// Its worker threads would keep the process alive.
process.stdout.write(replies, () => process.exit());
