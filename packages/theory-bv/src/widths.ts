/*
 * Arithmetic on widths, for the compiler. It works on decimal digits, lowest first, so that any width is cheap. A digit
 * is a tuple of that many elements. Whatever is no whole literal gives plain `number`.
 */

type Digit = 0[];
type Tuple<N extends string, T extends Digit = []> = `${T['length']}` extends N ? T : Tuple<N, [...T, 0]>;
type Ten = Tuple<'10'>;

type Split<Text extends string, Done extends Digit[] = []> = Text extends `${infer First}${infer Rest}`
  ? Split<Rest, [Tuple<First>, ...Done]>
  : Done;
type Join<Digits, Done extends string = ''> = Digits extends [infer First extends Digit, ...infer Rest]
  ? Join<Rest, `${First['length']}${Done}`>
  : Done;
type Parse<Text> = Text extends `0${infer Next}${infer Rest}`
  ? Parse<`${Next}${Rest}`>
  : Text extends `${infer N extends number}`
    ? N
    : number;

type Lowest<Digits> = Digits extends [infer First extends Digit, ...Digit[]] ? First : [];
type Higher<Digits> = Digits extends [Digit, ...infer Rest] ? Rest : [];

type Add<A, B, Carry extends Digit = []> = [A, B] extends [[], []]
  ? [Carry]
  : [...Lowest<A>, ...Lowest<B>, ...Carry] extends [...Ten, ...infer Rest]
    ? [Rest, ...Add<Higher<A>, Higher<B>, [0]>]
    : [[...Lowest<A>, ...Lowest<B>, ...Carry], ...Add<Higher<A>, Higher<B>>];

/** Never if B is greater. */
type Subtract<A, B, Borrow extends Digit = []> = [A, B] extends [[], []]
  ? Borrow extends []
    ? []
    : never
  : [...Ten, ...Lowest<A>] extends [...Lowest<B>, ...Borrow, ...infer Rest]
    ? Rest extends [...Ten, ...infer Small]
      ? [Small, ...Subtract<Higher<A>, Higher<B>>]
      : [Rest, ...Subtract<Higher<A>, Higher<B>, [0]>]
    : never;

type Repeat<A, Count> = Count extends [0, ...infer Rest] ? Add<A, Repeat<A, Rest>> : [];
type Multiply<A, B> = B extends [] ? [] : Add<Repeat<A, Lowest<B>>, [[], ...Multiply<A, Higher<B>>]>;

type IsWhole<N extends number> = number extends N
  ? false
  : `${N}` extends `${string}${'-' | '.' | 'e'}${string}`
    ? false
    : true;
type Digits<N extends number> = Split<`${N}`>;

export type Plus<A extends number, B extends number> = [IsWhole<A>, IsWhole<B>] extends [true, true]
  ? Parse<Join<Add<Digits<A>, Digits<B>>>>
  : number;

export type Minus<A extends number, B extends number> = [IsWhole<A>, IsWhole<B>] extends [true, true]
  ? Parse<Join<Subtract<Digits<A>, Digits<B>>>>
  : number;

export type Times<A extends number, B extends number> = [IsWhole<A>, IsWhole<B>] extends [true, true]
  ? Parse<Join<Multiply<Digits<A>, Digits<B>>>>
  : number;
