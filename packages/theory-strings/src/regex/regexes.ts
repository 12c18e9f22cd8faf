import { Unsupported } from '@dpllt/core';
import { ANY_CHAR, type CharSet, intersect, invert, unite } from './char-set.js';
import { type Details, Kind, type Machine, Regex, factorsOf } from './regex.js';

const MAX_REGEXES = 1_000_000;
const MAX_NESTING = 400;

/** A regular expression, or its automaton, is past a limit. */
export class TooLarge extends Unsupported {}

const byId = (a: Regex, b: Regex): number => a.id - b.id;

/**
 * Makes regular expressions in a normal form. Unions and intersections are sets, which gives each expression finitely
 * many derivatives (Brzozowski). The other rules only make them fewer.
 */
export class Regexes {
  private readonly table = new Map<string, Regex>();

  readonly none: Regex = this.chars([]);
  readonly empty: Regex = this.make(Kind.Empty, []);
  readonly anyChar: Regex = this.chars(ANY_CHAR);
  readonly all: Regex = this.star(this.anyChar);

  chars(set: CharSet): Regex {
    return this.make(Kind.Chars, [], set.join(), { set });
  }

  range(first: number, last: number): Regex {
    return this.chars(first <= last ? [first, last + 1] : []);
  }

  word(chars: readonly number[]): Regex {
    return this.sequence(chars.map((char) => this.range(char, char)));
  }

  sequence(factors: readonly Regex[]): Regex {
    return factors.reduceRight((tail, head) => this.concat(head, tail), this.empty);
  }

  concat(head: Regex, tail: Regex): Regex {
    if (head === this.none || tail === this.none) return this.none;
    if (head === this.empty || tail === this.empty) return head === this.empty ? tail : head;
    if (head.kind === Kind.Concat) return factorsOf(head).reduceRight((rest, each) => this.concat(each, rest), tail);
    const [next, rest] = this.uncons(tail);
    if (head.kind === Kind.Ahead && next.kind === Kind.Ahead) {
      return this.concat(this.ahead(this.inter([head.args[0], next.args[0]])), rest);
    }
    if (head.kind === Kind.Ahead && head.args[0] === this.empty && isOptional(tail)) return head;
    if (next === this.all && isOptional(head)) return tail;
    if (head === this.all && isOptional(next)) return this.concat(head, rest);
    return this.make(Kind.Concat, [head, tail]);
  }

  /** Any word that has a match of the expression in it. */
  containing(regex: Regex): Regex {
    return this.sequence([this.all, regex, this.all]);
  }

  union(operands: readonly Regex[]): Regex {
    const members = new Set<Regex>();
    let set: CharSet = this.none.set;
    for (const member of flatten(Kind.Union, operands)) {
      if (member.kind === Kind.Chars) set = set.length === 0 ? member.set : unite(set, member.set);
      else members.add(member);
    }
    if (members.has(this.all) || hasOpposites(members)) return this.all;
    if (set.length > 0) members.add(this.chars(set));
    if (members.size <= 1) return members.values().next().value ?? this.none;
    const merged = this.mergeCounts(members);
    return merged.length === 1 ? merged[0] : this.make(Kind.Union, merged.sort(byId));
  }

  inter(operands: readonly Regex[]): Regex {
    const members = new Set<Regex>();
    // Repetitions of single characters meet in one repetition.
    let [set, least, most] = [ANY_CHAR, 0, Infinity];
    for (const member of flatten(Kind.Inter, operands)) {
      const [body, from, to] = countsOf(member);
      if (body.kind !== Kind.Chars) members.add(member);
      else [set, least, most] = [intersect(set, body.set), Math.max(least, from), Math.min(most, to)];
    }
    const repetition =
      set === ANY_CHAR && least === 0 && most === Infinity ? this.all : this.loop(this.chars(set), least, most);
    if (repetition === this.none || hasOpposites(members)) return this.none;
    if (repetition !== this.all) members.add(repetition);
    if (members.size <= 1) return members.values().next().value ?? this.all;
    const result = this.make(Kind.Inter, [...members].sort(byId));
    if (result.minLength > result.maxLength) return this.none;
    if (result.maxLength > 0 || result.isContextual) return result;
    return result.isNullable ? this.empty : this.none;
  }

  complement(regex: Regex): Regex {
    if (regex.kind === Kind.Complement) return regex.args[0];
    if (regex === this.none || regex === this.all) return regex === this.all ? this.none : this.all;
    const [first, rest] = this.uncons(regex);
    const [middle, last] = this.uncons(rest);
    if (first === this.all && middle.kind === Kind.Chars && last === this.all) {
      return this.star(this.chars(invert(middle.set)));
    }
    return this.make(Kind.Complement, [regex]);
  }

  star(body: Regex): Regex {
    return this.loop(body, 0, Infinity);
  }

  loop(body: Regex, least: number, most: number): Regex {
    if (least > most) return this.none;
    if (most === 0 || body === this.empty) return this.empty;
    if (body === this.none) return least === 0 ? this.empty : body;
    if (most === 1 && (least === 1 || isOptional(body))) return body;
    if (isOptional(body)) least = 0;
    if (body.kind === Kind.Loop) {
      // The totals of k rounds and of k + 1 leave no gap between them, and the least k is the worst.
      const isSeamless = least === most || (least + 1) * body.least <= (least && least * body.most) + 1;
      const [from, to] = [least * body.least, most * body.most];
      const isExact = Number.isSafeInteger(from) && (to === Infinity || Number.isSafeInteger(to));
      if (isSeamless && isExact) return this.loop(body.args[0], from, to);
    }
    return this.make(Kind.Loop, [body], `${least},${most}`, { least, most });
  }

  ahead(rest: Regex): Regex {
    return rest === this.none ? rest : rest === this.all ? this.empty : this.make(Kind.Ahead, [rest]);
  }

  behind(past: Regex): Regex {
    return past === this.none ? past : past === this.all ? this.empty : this.make(Kind.Behind, [past]);
  }

  /** `key` must tell the state from all others. */
  machine(key: string, create: () => Machine): Regex {
    return this.table.get(`${Kind.Machine}:${key}`) ?? this.make(Kind.Machine, [], key, { machine: create() });
  }

  private uncons(regex: Regex): readonly Regex[] {
    return regex.kind === Kind.Concat ? regex.args : [regex, this.empty];
  }

  /** r{1,4}s | r{3,9}s is r{1,9}s. Without this, the states of `.*a.{0,1000}` would be all the subsets of its counts. */
  private mergeCounts(members: ReadonlySet<Regex>): Regex[] {
    const result: Regex[] = [];
    const groups = new Map<number, Regex[]>();
    for (const member of members) {
      const [head, tail] = this.uncons(member);
      const key = head.kind === Kind.Loop ? head.args[0].id * MAX_REGEXES + tail.id : undefined;
      if (key === undefined) result.push(member);
      else if (!groups.get(key)?.push(member)) groups.set(key, [member]);
    }
    for (const group of groups.values()) {
      group.sort((a, b) => this.uncons(a)[0].least - this.uncons(b)[0].least);
      const tail = this.uncons(group[0])[1];
      for (let i = 0; i < group.length;) {
        const start = i++;
        const [loop] = this.uncons(group[start]);
        let { most } = loop;
        for (; i < group.length && this.uncons(group[i])[0].least <= most + 1; i++) {
          most = Math.max(most, this.uncons(group[i])[0].most);
        }
        result.push(most === loop.most ? group[start] : this.concat(this.loop(loop.args[0], loop.least, most), tail));
      }
    }
    return result;
  }

  private make(kind: Kind, args: readonly Regex[], detail = '', details: Details = {}): Regex {
    let key = `${kind}:${detail}`;
    for (const arg of args) key += ` ${arg.id}`;
    const known = this.table.get(key);
    if (known) return known;
    if (this.table.size === MAX_REGEXES) throw new TooLarge(`regular expressions take over ${MAX_REGEXES} states`);
    const regex = new Regex(this.table.size, kind, args, details);
    if (regex.depth > MAX_NESTING) throw new TooLarge(`a regular expression is nested over ${MAX_NESTING} deep`);
    this.table.set(key, regex);
    return regex;
  }
}

/** Whether it matches the empty word anywhere. */
function isOptional(regex: Regex): boolean {
  return regex.isNullable && !regex.isContextual;
}

function countsOf(regex: Regex): [body: Regex, least: number, most: number] {
  return regex.kind === Kind.Loop ? [regex.args[0], regex.least, regex.most] : [regex, 1, 1];
}

function flatten(kind: Kind, operands: readonly Regex[]): readonly Regex[] {
  if (!operands.some((operand) => operand.kind === kind)) return operands;
  return operands.flatMap((operand) => (operand.kind === kind ? operand.args : operand));
}

function hasOpposites(members: ReadonlySet<Regex>): boolean {
  for (const member of members) if (member.kind === Kind.Complement && members.has(member.args[0])) return true;
  return false;
}
