import { InputError } from '../support/errors.ts';

const unpack = 'unpack it first; gzip and bzip2 are read as they are';
const giveInstance = 'give the data that it was made from';
const rewrite = 'have its own tool write it as MPS or LP';

/** By its first bytes, read as Latin-1. */
const byContent: [start: RegExp, what: string, advice: string][] = [
  [/^\xfd7zXZ/, 'compressed with xz', unpack],
  [/^\x28\xb5\x2f\xfd/, 'compressed with zstd', unpack],
  [/^7z\xbc\xaf/, 'a 7-Zip archive', unpack],
  [/^Rar!/, 'a RAR archive', unpack],
  [/^[\s\S]{257}ustar/, 'a tar archive', unpack],
  [/^%PDF-/, 'a PDF', 'give the data as a workbook, CSV files or JSON'],
  [/^(\x89PNG|\xff\xd8\xff|GIF8[79]a)/, 'a picture', 'give the data as a workbook, CSV files or JSON'],
  [/<title>[^<]*: Lotfan report</, 'the report of a solve', giveInstance],
  [/^\s*<(!doctype html|html)/i, 'a web page', 'a download may have failed'],
  [/^\s*<\?xml/, 'XML', rewrite],
  [/^version https:\/\/git-lfs/, 'a Git LFS pointer', 'fetch the file with git lfs pull'],
  [/^[gb]\d+ \d+ \d+ \d+/, "AMPL's .nl format", rewrite],
  [/^NAME .*\r?\n( +\d+){8} *\r?\n( +\d+){3} *\r?\n/, "Netlib's packed form of MPS", 'expand it with emps'],
];

const byEnding: Record<string, string> = {
  mod: 'an AMPL, MathProg or OPL model',
  gms: 'a GAMS model',
  zpl: 'a ZIMPL model',
  mzn: 'a MiniZinc model',
  cip: "SCIP's own format",
  sav: "CPLEX's binary format",
};

/** Names a file that we do not read as what it is, before a reader stumbles on its first line. */
export function refuseForeign(name: string, bytes: Uint8Array): void {
  const start = Buffer.from(bytes.subarray(0, 1000)).toString('latin1');
  for (const [pattern, what, advice] of byContent)
    if (pattern.test(start)) throw new InputError(`this is ${what}; ${advice}`);
  const ending = /\.(\w+)$/.exec(name)?.[1].toLowerCase() ?? '';
  if (Object.hasOwn(byEnding, ending) && !/^\s*(\{|NAME\b|\*|ROWS\b)/.test(start)) {
    throw new InputError(`this is ${byEnding[ending]}; ${rewrite}`);
  }
  // UTF-16 is full of zeros, but has no other control characters.
  const controls = bytes
    .subarray(0, 1000)
    .filter((byte) => byte > 0 && byte < 32 && (byte < 9 || byte > 13) && byte !== 26);
  const isWide = /^(\xff\xfe|\xfe\xff)/.test(start) || (bytes[0] === 0) !== (bytes[1] === 0);
  if (!isWide && controls.length > 0.03 * start.length)
    throw new InputError('this is a binary file, in no format that Lotfan reads');
}

/** A result has a kind too, and would be refused for all that it lacks. */
export function refuseResult(raw: unknown): void {
  if (['job', 'stopReason', 'plan'].every((entry) => entry in Object(raw)))
    throw new InputError(`this is the result of a solve; ${giveInstance}`);
}

export function refusePlan(): never {
  throw new InputError(`this is a plan, not the data to plan with; ${giveInstance}`);
}
