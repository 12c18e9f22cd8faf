// Checked by the compiler alone.
import { type Bool, type Int, Solver, ite } from 'dpllt';
import { type BitVec, bitVec, bitVecValue, intToBitVec } from 'dpllt/bv';

const [x, byte, wide] = [bitVec('x', 32), bitVec('byte', 8), bitVec('wide', 4096)];

export const sum: BitVec<32> = x.add(x).mul(3).and(0xffn);
export const joined: BitVec<40> = x.concat(byte);
export const slice: BitVec<8> = x.extract(15, 8);
export const top: BitVec<3997> = wide.extract(4095, 99);
export const extended: BitVec<32> = byte.zeroExtend(24).add(byte.signExtend(24));
export const repeated: BitVec<49152> = wide.repeat(12);
export const chosen: BitVec<8> = ite(x.ult(3), byte, 0);
export const formula: Bool = x.slt(bitVecValue(-1, 32));
export const integer: Int = intToBitVec(x.toSignedInt(), 8).add(byte).toUnsignedInt();
export const unknownWidth: BitVec<number> = x.extract(Math.random(), 0);
const result = new Solver().check();
export const value: bigint | false = result.status === 'sat' && result.model.get(x);

// @ts-expect-error The widths differ.
x.add(byte);
// @ts-expect-error The widths differ.
x.eq(byte);
// @ts-expect-error The widths differ.
x.ult(x.extract(30, 0));
// @ts-expect-error The widths differ.
ite(true, x, byte);
// @ts-expect-error An Int is no word.
x.add(integer);
// @ts-expect-error A number has no width.
x.concat(1);
// @ts-expect-error It does not say whether it is signed.
x.lt(1);
