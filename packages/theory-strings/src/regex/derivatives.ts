// Symbolic derivatives (Stanford, Veanes and Bjørner): the derivative of r by c matches w where r matches cw. It is the
// same for all characters between two cuts, so the size of the alphabet costs nothing. Intersections, complements and
// counts stay as they are written, and only the states that a search visits are ever made.
//
// A lookahead that is passed leaves its derivative behind, as a lookahead on the rest. A lookbehind reads along from the
// start of the string, so that it holds wherever its argument has come to match the empty word.
import { type Cuts, hasChar, intervalOf, mergeCuts, representatives } from './char-set.js';
import { Kind, type Regex, factorsOf } from './regex.js';
import { Regexes } from './regexes.js';

/** An intersection of unions is split into at most this many alternatives. */
const MAX_ALTERNATIVES = 64;

/** Regular expressions as the states of automata. */
export class Automata extends Regexes {
  /** The cuts between the characters that may have different derivatives. */
  cutsOf(regex: Regex): Cuts {
    if (regex.cuts) return regex.cuts;
    let cuts = regex.machine?.cuts() ?? regex.set;
    for (const part of leadingParts(regex)) cuts = mergeCuts(cuts, this.cutsOf(part));
    return (regex.cuts = cuts);
  }

  /** The cuts of every state that the expression leads to. */
  allCutsOf(regex: Regex): Cuts {
    if (regex.allCuts) return regex.allCuts;
    const parts = regex.machine ? [regex.machine.inner] : regex.kind === Kind.Concat ? factorsOf(regex) : regex.args;
    let cuts = this.cutsOf(regex);
    for (const part of new Set(parts)) cuts = mergeCuts(cuts, this.allCutsOf(part));
    return (regex.allCuts = cuts);
  }

  derive(regex: Regex, char: number): Regex {
    return ((regex.derivatives ??= [])[intervalOf(this.cutsOf(regex), char)] ??= this.deriveAnew(regex, char));
  }

  deriveByWord(regex: Regex, chars: readonly number[]): Regex {
    return chars.reduce((state, char) => this.derive(state, char), regex);
  }

  accepts(regex: Regex, chars: readonly number[]): boolean {
    return this.deriveByWord(regex, chars).isNullable;
  }

  /**
   * Expressions whose union it is. With these as states the automaton is nondeterministic (Antimirov), and may be
   * exponentially smaller.
   */
  alternativesOf(regex: Regex): readonly Regex[] {
    const { kind, args } = regex;
    if (kind === Kind.Union) return args.flatMap((arg) => this.alternativesOf(arg));
    if (kind !== Kind.Inter || !args.some((arg) => arg.kind === Kind.Union)) return regex === this.none ? [] : [regex];
    let choices: Regex[][] = [[]];
    for (const arg of args) {
      const isSplit = arg.kind === Kind.Union && choices.length * arg.args.length <= MAX_ALTERNATIVES;
      choices = choices.flatMap((chosen) => (isSplit ? arg.args : [arg]).map((option) => [...chosen, option]));
    }
    return choices.map((chosen) => this.inter(chosen)).filter((alternative) => alternative !== this.none);
  }

  /** The states of the nondeterministic automaton after one character, of a range or of all. */
  successorsOf(regex: Regex, range?: readonly [first: number, last: number]): readonly Regex[] {
    if (!range && regex.successors) return regex.successors;
    const chars = representatives(this.cutsOf(regex), range?.[0], range?.[1]);
    const derivatives = new Set(chars.map((char) => this.derive(regex, char)));
    const successors = [...new Set([...derivatives].flatMap((derivative) => this.alternativesOf(derivative)))];
    return range ? successors : (regex.successors = successors);
  }

  /** The words that match as whole strings. Unlike the expression itself, this means the same within a larger one. */
  closed(regex: Regex): Regex {
    if (!regex.isContextual) return regex;
    const { kind, args } = regex;
    const close = (arg: Regex): Regex => this.closed(arg);
    if (kind === Kind.Union) return this.union(args.map(close));
    if (kind === Kind.Inter) return this.inter(args.map(close));
    if (kind === Kind.Complement) return this.complement(close(args[0]));
    // What takes no characters is, at the start, a condition on the whole string.
    const factors = factorsOf(regex);
    const conditions: Regex[] = [];
    while (factors[0]?.maxLength === 0) conditions.push(this.conditionOf(factors.shift()!));
    if (conditions.length > 0) return this.inter([...conditions, this.sequence(factors)].map(close));
    if (factors.at(-1) === this.ahead(this.empty)) return close(this.sequence(factors.slice(0, -1)));
    return this.machine(`closed ${regex.id}`, () => ({
      inner: regex,
      isNullable: regex.isNullable,
      minLength: regex.minLength,
      maxLength: regex.maxLength,
      cuts: () => this.cutsOf(regex),
      step: (char) => this.closed(this.derive(regex, char)),
    }));
  }

  private deriveAnew(regex: Regex, char: number): Regex {
    const { kind, args } = regex;
    const derive = (arg: Regex): Regex => this.derive(arg, char);
    switch (kind) {
      case Kind.Chars:
        return hasChar(regex.set, char) ? this.empty : this.none;
      case Kind.Concat:
        return this.deriveConcat(regex, char);
      case Kind.Union:
        return this.union(args.map(derive));
      case Kind.Inter:
        return this.inter(args.map(derive));
      case Kind.Complement:
        return this.complement(derive(args[0]));
      case Kind.Loop:
        return this.deriveLoop(regex, char);
      case Kind.Machine:
        return regex.machine!.step(char);
      default:
        return this.none;
    }
  }

  private deriveConcat(regex: Regex, char: number): Regex {
    const alternatives: Regex[] = [];
    // What the rest of the string must match, for the factors so far to match the empty word.
    let condition = this.all;
    for (let rest = regex; rest !== this.empty && condition !== this.none;) {
      const [head, tail] = rest.kind === Kind.Concat ? rest.args : [rest, this.empty];
      alternatives.push(this.chain(this.derive(condition, char), this.derive(head, char), this.advance(tail, char)));
      const own = this.conditionOf(head);
      condition = condition === this.all ? own : this.inter([condition, own]);
      rest = tail;
    }
    return alternatives.length === 1 ? alternatives[0] : this.union(alternatives);
  }

  private deriveLoop({ args: [body], least, most }: Regex, char: number): Regex {
    const [begun, next] = [this.derive(body, char), this.advance(body, char)];
    const atOnce = this.chain(this.all, begun, this.loop(next, Math.max(least - 1, 0), most - 1));
    if (least < 2 || !body.isContextual) return atOnce;
    const afterEmptyRounds = this.chain(this.derive(this.conditionOf(body), char), begun, this.loop(next, 0, most - 2));
    return this.union([atOnce, afterEmptyRounds]);
  }

  /** `head` and then `tail`, where the rest of the string matches `condition`. */
  private chain(condition: Regex, head: Regex, tail: Regex): Regex {
    const link = (option: Regex): Regex => this.concat(this.ahead(condition), this.concat(option, tail));
    return head.kind === Kind.Union ? this.union(head.args.map(link)) : link(head);
  }

  /** What the rest of the string must match, for the expression to match the empty word here. */
  private conditionOf(regex: Regex): Regex {
    if (!regex.isContextual) return regex.isNullable ? this.all : this.none;
    if (regex.condition) return regex.condition;
    const { kind, args } = regex;
    if (kind === Kind.Ahead) return args[0];
    if (kind === Kind.Loop && regex.least === 0) return this.all;
    const conditions = (kind === Kind.Concat ? factorsOf(regex) : args).map((part) => this.conditionOf(part));
    if (kind === Kind.Complement) return (regex.condition = this.complement(conditions[0]));
    return (regex.condition = kind === Kind.Union ? this.union(conditions) : this.inter(conditions));
  }

  /** The expression for a match that begins later, once its lookbehinds have read the character. */
  private advance(regex: Regex, char: number): Regex {
    if (!regex.isContextual) return regex;
    return ((regex.advanced ??= [])[intervalOf(this.cutsOf(regex), char)] ??= this.advanceAnew(regex, char));
  }

  private advanceAnew(regex: Regex, char: number): Regex {
    const { kind, args } = regex;
    if (kind === Kind.Behind) return this.behind(this.derive(args[0], char));
    const parts = (kind === Kind.Concat ? factorsOf(regex) : args).map((part) => this.advance(part, char));
    if (kind === Kind.Concat) return this.sequence(parts);
    if (kind === Kind.Union) return this.union(parts);
    if (kind === Kind.Inter) return this.inter(parts);
    if (kind === Kind.Loop) return this.loop(parts[0], regex.least, regex.most);
    return kind === Kind.Ahead ? this.ahead(parts[0]) : this.complement(parts[0]);
  }
}

/** The parts that may read the next character. */
function leadingParts(regex: Regex): readonly Regex[] {
  if (regex.kind !== Kind.Concat) return regex.args;
  if (regex.isContextual) return factorsOf(regex);
  const parts: Regex[] = [];
  for (; regex.kind === Kind.Concat && regex.args[0].isNullable; regex = regex.args[1]) parts.push(regex.args[0]);
  parts.push(regex.kind === Kind.Concat ? regex.args[0] : regex);
  return parts;
}
