export { BitVec, type BitVecLike, asSigned, bitVec, bitVecSort, bitVecValue, intToBitVec } from '@dpllt/theory-bv/api';
export { bvPlugin } from '@dpllt/theory-bv';
