// A module that uses a plugin which was typed as CommonJS.
import { type Sat, Solver, int } from 'dpllt';
import { square, squares } from './typed-plugin.cjs';

const x = int('x');
const solver = new Solver({ theories: [squares] });
solver.assert(x.eq(square(7)));
if ((solver.check() as Sat).model.get(x) !== 49n) throw new Error('the plugin was not used');
