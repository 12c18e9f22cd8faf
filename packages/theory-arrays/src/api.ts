import { Expr, type Operand, type SortOf, type Table, Tightness, type ValueOf } from '@dpllt/api';
import { apply, coreOf, defineSort, fit, fromSort, toPlain } from '@dpllt/api';
import { ARRAY, type ArrayValue } from './language/values.js';

/** A total map from `I` to `E`. */
export class ArrayExpr<I extends Expr, E extends Expr> extends Expr<Table<ValueOf<I>, ValueOf<E>>> {
  select(index: Operand<I>): E {
    const [indexSort, elementSort] = this.sort.core.parameters;
    return apply('select', [this, fit('select', index, indexSort)], elementSort);
  }

  /** The array that has `element` at `index`, and is like this one elsewhere. */
  store(index: Operand<I>, element: Operand<E>): ArrayExpr<I, E> {
    const { core } = this.sort;
    const [indexSort, elementSort] = core.parameters;
    return apply('store', [this, fit('store', index, indexSort), fit('store', element, elementSort)], core);
  }
}

export function arraySort<I extends Expr, E extends Expr>(
  index: SortOf<I>,
  element: SortOf<E>,
): SortOf<ArrayExpr<I, E>> {
  return fromSort<ArrayExpr<I, E>>(ARRAY.of(coreOf(index), coreOf(element)));
}

export function array<I extends Expr, E extends Expr>(
  name: string,
  index: SortOf<I>,
  element: SortOf<E>,
): ArrayExpr<I, E> {
  return arraySort(index, element).constant(name);
}

/** The array that holds `filler` at every index. */
export function filledArray<I extends Expr, E extends Expr>(
  index: SortOf<I>,
  element: SortOf<E>,
  filler: NoInfer<Operand<E>>,
): ArrayExpr<I, E> {
  const sort = arraySort(index, element);
  return apply('const', [fit('filledArray', filler, element)], sort);
}

const { BINDER, ATOM } = Tightness;

defineSort(ARRAY, {
  expr: ArrayExpr,
  hasNoLiterals: true,
  toPlain(array: ArrayValue, { parameters: [indexSort, elementSort] }) {
    if (!array.hasTable) return array;
    const entries = array.entries.map(({ index, element }) => [
      toPlain(index, indexSort),
      toPlain(element, elementSort),
    ]);
    return { entries, otherwise: toPlain(array.otherwise, elementSort) };
  },
  display: {
    select: ([array, index]) => [[[array, ATOM], '[', [index, BINDER], ']'], ATOM],
    store: ([array, index, element]) => [[[array, ATOM], '[', [index, BINDER], ' := ', [element, BINDER], ']'], ATOM],
  },
});
