import { groupBy } from '../../../../support/arrays.ts';
import { type Fault, InputError } from '../../../../support/errors.ts';
import { NumberReader } from '../../../../tables/number-reader.ts';
import { arraysOf } from '../arrays.ts';
import type { MipData } from '../schema.ts';
import { failAt, quoted } from './draft.ts';

type Blocks = MipData['blocks'];

/** A name in a structure file, under a block or (without one) under the master. */
interface Listing {
  name: string;
  line: number;
  block?: string;
}

/** Reads `.dec` (blocks of rows), `.blk` (blocks of variables) or `.block` (row indices). */
export function readStructure(text: string, fileName: string, data: MipData): Blocks {
  if (text.trim() === '') throw new InputError('the file is empty');
  if (/^[\d\s]*$/.test(text) || /\.block$/i.test(fileName)) return blocksOfRows(listIndices(text, data), data);
  const listings = listNames(text);
  const { constraints } = arraysOf(data);
  const namesNoRow = !listings.some(({ name, block }) => block !== undefined && constraints.indexOf(name) >= 0);
  const listsVariables = /\.blk$/i.test(fileName) || (namesNoRow && !/\.dec$/i.test(fileName));
  return listsVariables ? blocksOfVariables(listings, data) : blocksOfRows(listings, data);
}

/** These sections list variables, whose places follow from the rows. */
const variableSection = /^(BLOCKVARS?|(MASTER|LINKING|STATIC)VAR(S|IABLES?)?)$/;

function listNames(text: string): Listing[] {
  const words = text
    .split(/\r\n?|\n/)
    .flatMap((content, index) =>
      (content.replace(/\\.*/, '').match(/\S+/g) ?? []).map((word) => ({ word, line: index + 1 })),
    );
  const listings: Listing[] = [];
  const blocks = new Set<string>();
  let section: { block?: string } | 'variables' | undefined;
  let declared: { count: number; line: number } | undefined;
  for (let at = 0; at < words.length; at++) {
    const { word, line } = words[at];
    const keyword = word.toUpperCase();
    const takeNumber = (): number =>
      /^\d+$/.test(words[++at]?.word) ? Number(words[at].word) : failAt(line, `${keyword} needs a whole number`);
    if (['PRESOLVED', 'INCOMPLETE', 'CONSDEFAULTMASTER'].includes(keyword)) takeNumber();
    else if (keyword === 'NBLOCKS') declared = { count: takeNumber(), line };
    else if (/^BLOCK(CONSS?)?$/.test(keyword)) {
      const block = String(takeNumber());
      blocks.add(block);
      section = { block };
    } else if (/^MASTERCONSS?$/.test(keyword)) section = {};
    else if (variableSection.test(keyword)) section = 'variables';
    else if (!section) failAt(line, `expected NBLOCKS, BLOCK or MASTERCONSS, found ${quoted(word)}`);
    else if (section !== 'variables') listings.push({ name: word, line, ...section });
  }
  if (declared && declared.count !== blocks.size) {
    failAt(declared.line, `NBLOCKS is ${declared.count}, but the file lists ${blocks.size}`);
  }
  return listings;
}

/** Either "block row" on each line, or "block count" and then that many rows. Rows count from 0. */
function listIndices(text: string, data: MipData): Listing[] {
  const { constraints } = arraysOf(data);
  const numbers = new NumberReader(text);
  const hasCounts = numbers.shape.some((words) => words !== 2) || hasOnlyPairsOfRows(text);
  const listings: Listing[] = [];
  const listed = new Set<number>();
  while (!numbers.atEnd) {
    const block = String(numbers.next('a block', { whole: true }));
    numbers.repeat(hasCounts ? numbers.next(`the size of block ${block}`, { whole: true }) : 1, () => {
      const row = numbers.next(`a row of block ${block}`, { whole: true });
      if (row >= constraints.length) numbers.fail(`there is no row ${row}; the last is ${constraints.length - 1}`);
      const name = constraints.at(row);
      if (listed.has(row)) numbers.fail(`row ${row}, ${quoted(name)}, is assigned twice`);
      listed.add(row);
      listings.push({ name, line: 0, block });
    });
  }
  return listings;
}

/** Blocks of two rows each look like pairs, but "0 2 / 5 6 / 1 2 / 7 8" as pairs would assign row 2 twice. */
function hasOnlyPairsOfRows(text: string): boolean {
  const numbers = text.trim().split(/\s+/);
  return numbers.length >= 8 && numbers.every((word, at) => at % 4 !== 1 || word === '2');
}

function blocksOfRows(listings: Listing[], data: MipData): Blocks {
  const { constraints } = arraysOf(data);
  const first = new Map<string, Listing>();
  const place = ({ block }: Listing): string => (block === undefined ? 'the master' : `block ${block}`);
  const faults: Fault[] = [];
  for (const listing of listings) {
    const { name, line } = listing;
    const earlier = first.get(name);
    const twice =
      earlier && `is assigned twice: to ${place(earlier)} on line ${earlier.line}, and to ${place(listing)}`;
    const fault = constraints.indexOf(name) >= 0 ? twice : 'is not in the model';
    if (fault) faults.push({ place: `line ${line}`, message: `row ${quoted(name)} ${fault}` });
    first.set(name, earlier ?? listing);
  }
  if (faults.length > 0) throw new InputError(faults);
  return listings.flatMap(({ name, block }) => (block === undefined ? [] : [{ constraint: name, block }]));
}

/** A row belongs to the block that holds all of its variables, unless it is listed under the master. */
function blocksOfVariables(listings: Listing[], data: MipData): Blocks {
  const inBlocks = listings.filter(({ block }) => block !== undefined);
  const inMaster = listings.filter(({ block }) => block === undefined);
  const { variables, constraints, entryRows, entryColumns } = arraysOf(data);
  const unknown = inBlocks.filter(({ name }) => variables.indexOf(name) < 0);
  if (unknown.length > 0) {
    throw new InputError(
      unknown.map(({ name, line }) => ({
        place: `line ${line}`,
        message: `variable ${quoted(name)} is not in the model`,
      })),
    );
  }
  blocksOfRows(inMaster, data);
  const masterRows = new Set(inMaster.map(({ name }) => name));
  const homes = groupBy(inBlocks, ({ name }) => variables.indexOf(name));
  return [...groupBy(entryRows.keys(), (entry) => entryRows[entry])].flatMap(([row, entries]) => {
    const constraint = constraints.at(row);
    const shared = (homes.get(entryColumns[entries[0]]) ?? []).filter(({ block }) =>
      entries.every((entry) => homes.get(entryColumns[entry])?.some((home) => home.block === block)),
    );
    const block = shared.length === 1 && !masterRows.has(constraint) ? shared[0].block : undefined;
    return block === undefined ? [] : [{ constraint, block }];
  });
}
