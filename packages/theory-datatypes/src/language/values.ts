import { type Element, type Sort, type Value, valueKey, walk } from '@dpllt/core';

/** A longer key is replaced by a number, so that a value which shares its parts costs no more than its graph. */
const MAX_KEY_LENGTH = 400;

/** What a value needs of its constructor. */
export interface Maker {
  readonly position: number;
  readonly fieldSorts: readonly Sort[];
  /** The constructor in SMT-LIB. */
  readonly spelling: string;
  /** The numbers that stand for long keys. */
  readonly serials: Map<string, number>;
}

/** A constructor, applied to values. */
export class DatatypeValue implements Element {
  /** Tells it from the other values of its sort. `formatValue` gives the SMT-LIB. */
  readonly text: string;

  constructor(
    readonly maker: Maker,
    readonly fields: readonly Value[],
  ) {
    // A foreign key may hold any character, so it comes with its length.
    const keys = fields.map((field) => (field instanceof DatatypeValue ? field.text : delimited(`${valueKey(field)}`)));
    const key = `(${maker.position}${keys.join('')})`;
    const { serials } = maker;
    if (key.length > MAX_KEY_LENGTH && !serials.has(key)) serials.set(key, serials.size);
    this.text = key.length > MAX_KEY_LENGTH ? `(${maker.position}#${serials.get(key)})` : key;
  }

  /** The fields that are datatypes too, for `walk` and `fold`. */
  get args(): DatatypeValue[] {
    return this.fields.filter((field) => field instanceof DatatypeValue);
  }

  toString(): string {
    return formatValue(this);
  }
}

function delimited(key: string): string {
  return ` ${key.length}:${key}`;
}

/** A part with this many constructors is written only once. */
const MIN_SHARED_SIZE = 1000;

/** A value in SMT-LIB, with a `let` for each large part that it holds more than once. */
export function formatValue(root: DatatypeValue): string {
  const sizes = new Map<DatatypeValue, number>();
  const used = new Set<DatatypeValue>();
  const shared = new Set<DatatypeValue>();
  const measure = (value: DatatypeValue): void => {
    let size = 1;
    for (const part of value.args) {
      size += sizes.get(part)!;
      if (used.has(part) && sizes.get(part)! >= MIN_SHARED_SIZE) shared.add(part);
      used.add(part);
    }
    sizes.set(value, size);
  };
  walk(root, (value) => sizes.has(value), measure);

  const texts = new Map<Value, string>();
  let bindings = '';
  for (const value of sizes.keys()) {
    const { maker, fields } = value;
    let text = maker.spelling;
    fields.forEach((field, i) => (text += ` ${texts.get(field) ?? maker.fieldSorts[i].format(field)}`));
    if (fields.length > 0) text = `(${text})`;
    const name = shared.has(value) ? `.v${texts.size}` : undefined;
    if (name) bindings += `(let ((${name} ${text})) `;
    texts.set(value, name ?? text);
  }
  return bindings + texts.get(root)! + ')'.repeat(shared.size);
}
