import { runScript } from 'dpllt';
import { describe, expect, it } from 'vitest';

const LIST = '(declare-datatype List (par (T) ((nil) (cons (head T) (tail (List T))))))';
const NAT = '(declare-datatype Nat ((zero) (succ (pred Nat)))) (declare-const n Nat)';

/** The value of a term, which must also read back as that term's. */
function valueOf(header, term) {
  const [, value] = /^sat\n([^]*)\n$/.exec(runScript(`${header} (check-sat) (eval ${term})`));
  expect(runScript(`${header} (assert (distinct ${term} ${value})) (check-sat)`)).toBe('unsat\n');
  return value;
}

describe('declarations', () => {
  it('may be parametric, mutually recursive and nested', () => {
    const header = `${LIST} (declare-datatypes ((Rose 1) (Name 0))
      ((par (T) ((rose (label T) (kids (List (Rose T)))))) ((anon) (named (owner (Rose Name))))))
      (declare-const r (Rose Name))`;
    const value = '(rose anon (as nil (List (Rose Name))))';
    expect(valueOf(`${header} (assert (is-nil (kids r))) (assert (is-anon (label r)))`, 'r')).toBe(value);
    expect(runScript(`${header} (assert (= (kids r) (cons r (kids r)))) (check-sat)`)).toBe('unsat\n');
  });

  it("may have Z3's older spelling", () => {
    const header = `(declare-datatypes () ((Side left right)))
      (declare-datatypes (T) ((Tree leaf (node (value T) (children Trees))) (Trees nil (cons (car Tree) (cdr (Trees T))))))
      (declare-const t (Tree Side))`;
    expect(valueOf(`${header} (assert (= t (node right nil)))`, 't')).toBe('(node right (as nil (Trees Side)))');
  });

  it('go with their scope', () => {
    const scope = (members) => `(push) (declare-datatype E (${members})) (declare-const e E)
      (assert (distinct e a)) (check-sat) (pop)`;
    expect(runScript(scope('(a)') + scope('(a) (b)') + scope('(a)'))).toBe('unsat\nsat\nunsat\n');
  });

  it('may share the name of a constructor', () => {
    const header = '(declare-datatype Fruit ((orange))) (declare-datatype Hue ((orange))) (declare-const f Fruit)';
    expect(valueOf(header, 'f')).toBe('(as orange Fruit)');
  });
});

describe('terms', () => {
  it('need a sort only where the arguments leave it open', () => {
    const either = '(declare-datatype Either (par (A B) ((inl (l A)) (inr (r B)))))';
    expect(valueOf(either, '((as inl (Either Real Bool)) 1)')).toBe('((as inl (Either Real Bool)) 1.0)');
    expect(valueOf(LIST, '(cons 1 (as nil (List Real)))')).toBe('(cons 1.0 (as nil (List Real)))');
  });

  it('match constructors, variables and wildcards, first come first served', () => {
    const header = `${NAT} (assert (= n (succ (succ zero))))`;
    expect(valueOf(header, '(match n ((zero n) ((succ n) n)))')).toBe('(succ zero)');
    expect(valueOf(header, '(match n (((succ _) 1) (other 2.5) ((succ m) 3)))')).toBe('1.0');
    expect(valueOf(header, '(match n ((m (succ m)) (zero zero)))')).toBe('(succ (succ (succ zero)))');
  });

  it('replace a field, if it is there', () => {
    expect(valueOf(NAT, '((_ update-field pred) (succ (succ zero)) zero)')).toBe('(succ zero)');
    expect(valueOf(NAT, '((_ update pred) zero (succ zero))')).toBe('zero');
  });

  it('leave a selector of the wrong constructor open, but a function', () => {
    expect(runScript(`${NAT} (assert (= (pred zero) (succ zero))) (check-sat) (get-value ((pred zero)))`)).toBe(
      'sat\n(((pred zero) (succ zero)))\n',
    );
    expect(runScript(`${NAT} (assert (is-zero n)) (assert (distinct (pred n) (pred zero))) (check-sat)`)).toBe(
      'unsat\n',
    );
  });

  it('print a value that shares its parts in the space of its graph', () => {
    const lets = Array.from({ length: 60 }, () => '(let ((t (fork t t))) ').join('');
    const term = `(let ((t tip)) ${lets}t${')'.repeat(61)}`;
    expect(valueOf('(declare-datatype T ((tip) (fork (l T) (r T))))', term).length).toBeLessThan(20_000);
  });
});

it.each([
  ['(declare-datatype T ((more (next T))))', 'column 19: the datatype T is not well-founded'],
  ['(declare-datatypes ((A 0) (B 0) (C 0)) (((a)) ((b (x C))) ((c (y B) (z A)))))', 'datatype B is not well-founded'],
  ['(declare-datatype Box (par (T) ((box (in T))))) (declare-datatype T ((t (x (Box T)))))', 'T is not well-founded'],
  ['(declare-datatype T ())', 'the datatype T needs a constructor'],
  ['(declare-datatype T ((a) (a)))', 'column 27: a is already a constructor of this datatype'],
  ['(declare-datatype T ((a (x Int)) (b (x Int))))', 'x is already a selector of this datatype'],
  ['(declare-datatypes ((T 0) (T 0)) (((a)) ((b))))', 'the sort T is declared twice'],
  ['(declare-datatypes ((T 1)) (((a))))', 'T has arity 1, but par gives it 0'],
  ['(declare-datatypes ((T 0)) (((a)) ((b))))', 'the list of 1 datatype'],
  ['(declare-datatype T (par (X X) ((a))))', 'the parameter X is declared twice'],
  ['(declare-datatype T ((a (x Missing))))', 'unknown sort Missing'],
  ['(declare-datatype T ((a) (b (x (Array Int T)))))', 'recurs through (Array Int T) is not supported'],
  [`${LIST} (declare-datatype T (par (X) ((a) (b (x (T (List X)))))))`, 'recurs at ever larger sorts'],
  [`${LIST} (assert (is-nil nil))`, 'nil needs its sort, as in (as nil (List T))'],
  [`${NAT} (assert ((_ is nil) n))`, 'nil is not a constructor of Nat'],
  [`${NAT} (assert (match n ((zero true))))`, 'match has no case for succ'],
  [`${NAT} (assert (match n (((succ a b) true) (_ true))))`, 'succ has 1 field, not 2'],
  [`${NAT} (assert (match n (((succ (succ a)) true) (_ true))))`, 'patterns do not nest'],
  [`${NAT} (assert (match n ((zero true) (_ 1))))`, 'this case has sort Int, but those before it have Bool'],
  [`${NAT} (assert (match 1 ((_ true))))`, 'match takes a datatype, not Int'],
])('reports the fault in %s', (script, message) => {
  expect(runScript(script)).toContain(message);
});

it('leaves nothing of a faulty declaration behind', () => {
  const replies = runScript('(declare-datatype T ((a (x T)))) (declare-datatype T ((a))) (check-sat) (eval a)');
  expect(replies).toMatch(/^\(error .*\nsat\na\n$/);
});
