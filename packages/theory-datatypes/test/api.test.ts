import {
  Bool,
  Int,
  Real,
  Solver,
  array,
  declareFunction,
  declareSort,
  distinct,
  int,
  runScript,
  simplify,
} from 'dpllt';
import { bitVecSort } from 'dpllt/bv';
import { checkCertificate } from 'dpllt/checker';
import { datatypesPlugin, enumSort, recordSort, unionSort, unionSorts } from 'dpllt/datatypes';
import { certify } from 'dpllt/proof';
import { describe, expect, it } from 'vitest';

const Colour = enumSort('Colour', ['red', 'green', 'blue']);
const Point = recordSort('Point', { x: Int, colour: Colour });
const List = unionSort('List', { nil: {}, cons: { head: Int, tail: 'List' } });
const [c, p, list] = [Colour.constant('c'), Point.constant('p'), List.constant('list')];

function solverOf(...formulas) {
  const solver = new Solver();
  solver.assert(formulas);
  return solver;
}

const check = (...formulas) => solverOf(...formulas).check();
const listOf = (items) => items.reduceRight((tail, head) => ({ tag: 'cons', head, tail }), { tag: 'nil' });

describe('models', () => {
  it('hold plain strings and objects', () => {
    const { model } = check(
      distinct(c, 'red', 'blue'),
      p.eq({ x: int('n').add(1), colour: c }),
      int('n').eq(4),
      list.eq(listOf([p.get('x'), 7])),
    );
    expect(model.get(c)).toBe('green');
    expect(model.get(p)).toEqual({ x: 5n, colour: 'green' });
    expect(model.get(p.with({ colour: 'red' }))).toEqual({ x: 5n, colour: 'red' });
    expect(model.get(list)).toEqual(listOf([5n, 7n]));
    expect(`${model}`).toContain('p = {x: 5, colour: green}');
  });

  it('hold them in tables too', () => {
    const [next, seen] = [declareFunction('next', [Colour], Colour), array('seen', Colour, Point)];
    const { model } = check(next('red').eq('blue'), seen.select('blue').eq({ x: 1, colour: 'green' }));
    expect(model.get(next).entries).toContainEqual([['red'], 'blue']);
    expect(model.get(seen).entries).toContainEqual(['blue', { x: 1n, colour: 'green' }]);
  });

  it('cover unions that hold each other', () => {
    const { Tree } = unionSorts({
      Tree: { node: { children: 'Forest' } },
      Forest: { none: {}, some: { first: 'Tree', rest: 'Forest' } },
    });
    const tree = Tree.constant('tree');
    const children = tree.get('node', 'children');
    expect(check(children.is('some')).model.get(tree).children.first).toMatchObject({ tag: 'node' });
    expect(check(children.is('some'), children.get('some', 'first').eq(tree)).status).toBe('unsat');
  });

  it('are enumerated', () => {
    const light = recordSort('Light', { colour: Colour, isOn: Bool }).constant('light');
    const found = [...solverOf(light.get('colour').neq('red')).solutions([light])];
    expect(new Set(found.map((model) => JSON.stringify(model.get(light)))).size).toBe(4);
    expect(found).toHaveLength(4);
  });

  it('may be far deeper than the stack', () => {
    const items = Array.from({ length: 20_000 }, (_, i) => i);
    let value = check(list.eq(listOf([...items, int('n')]))).model.get(list);
    let length = 0;
    for (; value.tag === 'cons'; value = value.tail) length++;
    expect(length).toBe(20_001);
  });
});

describe('expressions', () => {
  it('match on members and tags', () => {
    const first = list.match({ nil: () => -1, cons: ({ head }) => head });
    const weight = c.match({ red: 1, green: first, blue: Real.value('1/2') });
    expect(check(weight.eq(9)).model.get(list)).toMatchObject({ tag: 'cons', head: 9n });
    expect(check(c.match({ red: false, green: false, blue: true })).model.get(c)).toBe('blue');
  });

  it("bring the theories of their fields' sorts", () => {
    const Packet = recordSort('Packet', { kind: bitVecSort(1) });
    const packets = ['a', 'b', 'c'].map(Packet.constant);
    expect(check(distinct(packets.slice(1))).status).toBe('sat');
    expect(check(distinct(packets)).status).toBe('unsat');
  });

  it('serve as objectives', () => {
    const cost = c.match({ red: Int.value(3), green: 2, blue: p.get('x') });
    expect(solverOf(p.get('x').gt(0), p.get('colour').eq(c)).minimize(cost)).toMatchObject({ value: 1n });
  });

  it('print and simplify', () => {
    expect(`${list.is('nil').or(list.eq(listOf([p.get('x')])))}`).toBe('list is nil or list = cons(p.x, nil)');
    expect(`${simplify(p.with({ x: 2 }).get('colour'))}`).toBe('p.colour');
    expect(simplify(List.value(listOf([1])).get('cons', 'tail')).value).toEqual({ tag: 'nil' });
  });

  it('have one sort for one declaration', () => {
    const again = enumSort('Colour', ['red', 'green', 'blue']);
    expect(check(again.constant('c').neq(c)).status).toBe('unsat');
    expect(again.members).toEqual(['red', 'green', 'blue']);
    expect(() => c.eq(enumSort('Colour', ['red']).constant('d'))).toThrow('expects sort Colour');
  });
});

describe('as SMT-LIB', () => {
  const Odd = enumSort('An|odd', ['and', 'true', 'red', 'a|b', '', '1']);
  const Edge = unionSort('Edge', { to: { at: declareSort('Place'), or: Odd }, from: { at: Point } });
  const [odd, edge] = [Odd.constant('red'), Edge.constant('edge')];
  const formulas = [edge.is('to'), edge.get('to', 'or').eq(odd), odd.eq('a|b'), c.neq('red'), list.eq(listOf([1]))];

  it('a problem reads back, whatever its names', () => {
    const script = solverOf(...formulas).toSmtLib();
    expect(runScript(script)).toBe('sat\n');
    const copy = new Solver({ theories: [datatypesPlugin] });
    copy.addSmtLib(script);
    const { model } = copy.check();
    expect([model.get(odd), model.get(edge).or, model.get(list)]).toEqual(['a|b', 'a|b', listOf([1n])]);
  });

  it("a script's datatypes give plain values, and are written again", () => {
    const solver = new Solver({ theories: [datatypesPlugin] });
    solver.addSmtLib(`
      (declare-datatype Maybe (par (T) ((none) (some (tag T)))))
      (declare-datatype Duo (par (A B) ((duo (a (Maybe A)) (b (Maybe B))))))
      (declare-datatype Side ((l) (r)))
      (declare-const d (Duo Side Int))
      (assert (and (= (a d) (some r)) (= (b d) (as none (Maybe Int)))))`);
    expect(solver.check().model.entries()).toEqual([['d', { a: { tag: 'some', tag_: 'r' }, b: { tag: 'none' } }]]);
    expect(runScript(`${solver.toSmtLib()}(get-value (d))`)).toBe('sat\n((d (duo (some r) (as none (Maybe Int)))))\n');
  });

  it('a refutation is certified', () => {
    const solver = solverOf(...formulas, list.get('cons', 'tail').is('cons'));
    const { certificate } = solver.check({ certify });
    expect(checkCertificate(solver.toSmtLib(), certificate).status).toBe('verified');
  });
});

const loop = { tag: 'cons', head: 1 };
loop.tail = loop;

it.each(
  [
    [() => enumSort('E', []), 'the datatype E needs a constructor'],
    [() => enumSort('E', ['a', 'a']), "E has the member 'a' twice"],
    [() => enumSort('E', [1]), 'the members of E must be a list of strings'],
    [() => enumSort('Int', ['a']), 'Int is a built-in sort'],
    [() => recordSort('R', { x: 3 }), 'the field R.x needs a sort'],
    [() => recordSort('R', [Int]), 'the fields of R must be an object'],
    [() => unionSort('U', { a: { tag: Int } }), "U's a cannot have a field called tag"],
    [() => unionSort('U', { a: { next: 'U' } }), 'the datatype U is not well-founded'],
    [() => unionSort('Colour', { red: {}, green: {}, blue: {} }), 'Colour has been declared as an enumeration'],
    [() => c.eq('pink'), "eq: Colour has no 'pink', only red, green, blue"],
    [() => c.eq(0), 'eq expects sort Colour, not 0'],
    [() => p.eq({ x: 1 }), 'eq: Point needs the field colour'],
    [() => p.with({ y: 1 }), "with: Point has no 'y', only x, colour"],
    [() => list.eq({ head: 1 }), 'eq: a List needs its tag'],
    [() => list.eq(loop), 'eq: a value of List cannot hold itself'],
    [() => list.get('cons', 'rest'), "get: List's cons has no 'rest', only head, tail"],
    [() => list.match({ nil: () => true }), 'match has no case for cons'],
    [() => c.match({ red: 1, green: 2, blue: 3 }), 'match needs an expression in one of its cases'],
  ].map((row) => row.toReversed()),
)('throws "%s"', (message, call) => {
  expect(call).toThrow(message);
});
