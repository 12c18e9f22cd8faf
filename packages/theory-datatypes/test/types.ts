// Checked by the compiler alone.
import { Bool, Int, Solver, type ValueOf, declareFunction, distinct, int, ite } from 'dpllt';
import { type Enum, enumSort, recordSort, unionSort, unionSorts } from 'dpllt/datatypes';

const Colour = enumSort('Colour', ['red', 'green']);
const Point = recordSort('Point', { x: Int, colour: Colour });
const List = unionSort('List', { nil: {}, cons: { head: Point, tail: 'List' } });
const { Tree } = unionSorts({
  Tree: { node: { open: Bool, children: 'Forest' } },
  Forest: { none: {}, some: { first: 'Tree', rest: 'Forest' } },
});
const [c, p, list, tree] = [Colour.constant('c'), Point.constant('p'), List.constant('list'), Tree.constant('tree')];

export const x: Int = list.get('cons', 'tail').get('cons', 'head').get('x');
export const colour: Enum<'red' | 'green'> = ite(list.is('nil'), 'red', p.with({ x: 3 }).get('colour'));
export const formula: Bool = list.eq({ tag: 'cons', head: { x: int('n'), colour: 'red' }, tail: list });
export const apart: Bool = distinct(c, colour, 'green');
export const weight: Int = c.match({ red: x, green: 0 });
export const first: Int = list.match({ nil: () => 0, cons: ({ head }) => head.get('x') });
export const isRed: Bool = c.match({ red: true, green: false });
export const open: Bool = tree.get('node', 'children').get('some', 'first').get('node', 'open');
export const image: Int = declareFunction('f', [Colour, Point], Int)('red', { x: 1, colour: c });

const result = new Solver().check();
if (result.status !== 'sat') throw new Error(result.status);
export const member: 'red' | 'green' = result.model.get(c);
export const point: { x: bigint; colour: 'red' | 'green' } = result.model.get(p);
const value: ValueOf<typeof list> = result.model.get(list);
export const second: bigint | false = value.tag === 'cons' && value.tail.tag === 'cons' && value.tail.head.x;

// @ts-expect-error It is no member.
c.eq('blue');
// @ts-expect-error It is no field.
p.get('y');
// @ts-expect-error A field is missing.
p.eq({ x: 1 });
// @ts-expect-error The field has another sort.
p.with({ colour: 1 });
// @ts-expect-error It is no tag.
list.is('snoc');
// @ts-expect-error The variant has no such field.
list.get('nil', 'head');
// @ts-expect-error A case is missing.
list.match({ nil: () => true });
// @ts-expect-error The sorts differ.
list.eq(tree);
// @ts-expect-error The tag has not been tested.
export const head = value.head;
// @ts-expect-error No union has that name.
unionSort('Stack', { empty: {}, push: { rest: 'Stak' } });
