import type { MemberBases } from './lp-solver.ts';

// A batch's bases travel with it, since its next round may go to any worker. A side takes two bits, and 0 is no basis.

export function bytesPerBasis(sides: number): number {
  return Math.ceil(sides / 4);
}

export function packBases(bases: MemberBases<Int8Array>, from: number, to: number, sides: number): Uint8Array {
  const width = bytesPerBasis(sides);
  const packed = new Uint8Array((to - from) * width);
  for (let member = from; member < to; member++) {
    const basis = bases.of(member);
    if (!basis) continue;
    const start = (member - from) * width;
    for (let side = 0; side < sides; side++) packed[start + (side >> 2)] |= (basis[side] + 2) << (2 * (side & 3));
  }
  return packed;
}

export function unpackBases(packed: Uint8Array, from: number, sides: number, into: MemberBases<Int8Array>): void {
  const width = bytesPerBasis(sides);
  for (let start = 0; start < packed.length; start += width) {
    if (packed[start] === 0) continue;
    const member = from + start / width;
    const basis = into.of(member) ?? new Int8Array(sides);
    for (let side = 0; side < sides; side++) basis[side] = ((packed[start + (side >> 2)] >> (2 * (side & 3))) & 3) - 2;
    into.keep(member, basis, sides);
  }
}
