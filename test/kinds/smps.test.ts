import { describe, expect, it } from 'vitest';
import { problemOf, readInstance } from '../support/instances.ts';
import { expectClose, solveInline } from '../support/solve.ts';

/** A kiosk orders papers at 1, and sells them at 3 up to the demand, or returns them for 0.5. */
const core = `NAME KIOSK
ROWS
 N COST
 L SHELF
 E STOCK
 L DEMAND
COLUMNS
 ORDER COST 1 SHELF 1
 ORDER STOCK -1
 SELL COST -3 STOCK 1
 SELL DEMAND 1
 RETURN COST -.5 STOCK 1
RHS
 RIGHT SHELF 100 DEMAND 10
ENDATA`;
const time = 'TIME KIOSK\nPERIODS LP\n ORDER COST NOW\n SELL STOCK LATER\nENDATA';

function read(stoch, { name = 'kiosk.sto', ...others } = {}) {
  const files = { 'kiosk.cor': core, 'kiosk.tim': time, ...others };
  const sibling = async (wanted) => files[wanted] && { name: wanted, bytes: Buffer.from(files[wanted]) };
  return readInstance({ name, bytes: Buffer.from(`STOCH KIOSK\n${stoch.replaceAll(';', '\n')}\nENDATA`), sibling });
}

const twoDemands = 'INDEP DISCRETE; RHS DEMAND 10 .5; RHS DEMAND 20 .5';

describe('a stoch file', () => {
  // With demand 10 or 20 it pays to order 20: 20 - (30 + 5) / 2 - 60 / 2.
  it.each([
    ['INDEP', twoDemands, -27.5],
    [
      'stages, tabs and comments',
      'INDEP\tDISCRETE\r;* note;;\tRIGHT DEMAND .1E+02 T2 .5\r; RIGHT DEMAND 2D1 T2 .5',
      -27.5,
    ],
    ['BLOCKS', 'BLOCKS DISCRETE; BL B T2 .5; RHS DEMAND 10 STOCK 0; BL B T2 .5; RHS DEMAND 20', -27.5],
    ['SCENARIOS', "SCENARIOS; SC A 'ROOT' .5 T1; SC B ROOT .5 T2; RHS DEMAND 20", -27.5],
    ['ADD', 'INDEP DISCRETE ADD; RHS DEMAND 0 .5; RHS DEMAND 10 .5', -27.5],
    ['MULTIPLY', 'INDEP DISCRETE MULTIPLY; RHS DEMAND 1 .5; RHS DEMAND 2 .5', -27.5],
    ['probabilities as written', 'INDEP DISCRETE; RHS DEMAND 10 .5; RHS DEMAND 20 .49', -26.9],
    ["a block's first outcome inherited", 'BLOCKS; BL B T2 .5; SELL COST -4; BL B T2 .5; RHS DEMAND 20', -42.5],
    ["a scenario's parent inherited", 'SCENARIOS; SC A ROOT .5 T2; SELL COST -4; SC B A .5 T2; RHS DEMAND 20', -42.5],
    ['a random first-stage cost', 'INDEP; ORDER COST 1 .5; ORDER COST 2 .5', -15],
    ['a random constant', 'INDEP; RHS COST 2 .5; RHS COST 4 .5', -23],
    ['a random coefficient', 'INDEP; ORDER STOCK -1 .5; ORDER STOCK -.5 .5', -12.5],
    ['a coefficient that the core lacks', 'INDEP; ORDER DEMAND -1 1', -200],
    ['a random bound', 'INDEP; UP BND SELL 4 .5; UP BND SELL 1e30 .5', -12.5],
  ])('with %s', async (_what, stoch, optimum) => {
    const { status, objective } = await solveInline(await read(stoch), { method: 'monolithic' });
    expect(status).toBe('optimal');
    expectClose(objective, optimum);
  });

  it("moves a range with its row's right-hand side", async () => {
    const { changes } = await read('INDEP; RHS DEMAND 20 1', {
      'kiosk.cor': core.replace('ENDATA', 'RANGES\n R DEMAND 3\nENDATA'),
    });
    expect(changes.map(({ what, value }) => `${what} ${value}`)).toEqual(['lower 17', 'upper 20']);
  });

  it.each(['kiosk-2-16.sto', 'kiosk16.sto', 'rainy.sto'])('named %s finds its core and time files', async (name) => {
    expect(await read(twoDemands, { name })).toEqual(await read(twoDemands));
  });

  it('goes with an explicit time file too', async () => {
    const explicit =
      'TIME;PERIODS EXPLICIT; A; B;ROWS; COST A; SHELF A; STOCK B; DEMAND B;COLUMNS; ORDER A; SELL B; RETURN B;ENDATA';
    expect(await read(twoDemands, { 'kiosk.tim': explicit.replaceAll(';', '\n') })).toEqual(await read(twoDemands));
  });

  it('may stand for more scenarios than could be listed', async () => {
    const levels = (entry) => Array.from({ length: 1000 }, (_, level) => ` ${entry} ${level} .001`).join(';');
    const instance = await read(`INDEP;${['RHS DEMAND', 'RHS STOCK', 'RETURN COST'].map(levels).join(';')}`);
    expect(() => problemOf(instance)).toThrow(/1.0e\+9 scenarios are too many to list.*--set samples=/);
    const million = await read(`INDEP;${['RHS DEMAND', 'RHS STOCK'].map(levels).join(';')}`);
    expect(() => problemOf(million).formulations.extensive()).toThrow(/1,000,000 scenarios.*too large.*benders/);
  });
});

describe('bad SMPS', () => {
  it.each([
    ['INDEP NORMAL; RHS DEMAND 10 2', 'line 2: NORMAL distributions are not supported'],
    ['CHANCE', 'line 2: section CHANCE is not supported'],
    ['INDEP; RHS DEMNAD 10 1', 'line 3: row "DEMNAD" is not in the core file'],
    ['INDEP; SEL STOCK 1 1', 'line 3: column "SEL" is not in the core file'],
    ['INDEP; RHS DEMAND ten 1', 'line 3: expected a value, found "ten"'],
    ['INDEP; RHS DEMAND 10', 'line 3: expected a column, a row, a value'],
    ['INDEP; RHS DEMAND 10 .5; RHS DEMAND 20 .4', 'line 3: the probabilities of "RHS DEMAND" add up to 0.9, not 1'],
    ['INDEP; RHS DEMAND 10 -1', 'line 3: expected a probability from 0 to 1'],
    ['INDEP; RHS SHELF 10 1', 'line 3: "SHELF" belongs to the first stage'],
    ['BLOCKS; RHS DEMAND 10', 'line 3: expected a line that starts with BL'],
    ['BLOCKS; BL A T 1; RHS DEMAND 1; BL B T 1; RHS DEMAND 2', 'line 6: block "A" changes this number too'],
    ['SCENARIOS; SC A B 1 T', 'line 3: "B" is neither ROOT nor an earlier scenario'],
  ])('%s is refused at its line', async (stoch, message) => {
    await expect(read(stoch)).rejects.toThrow(`kiosk.sto: ${message}`);
  });

  it.each([
    [{ 'kiosk.tim': time.replace('ENDATA', ' REFUND DEMAND LAST\nENDATA') }, 'kiosk.tim: line 5: column "REFUND"'],
    [{ 'kiosk.tim': time.replace('SELL', 'SALE') }, 'kiosk.tim: line 4: column "SALE" is not in the core file'],
    [{ 'kiosk.tim': time.replace('ENDATA', '') }, 'kiosk.tim: the file ends without ENDATA'],
    [{ 'kiosk.cor': core.replace('-3', 'x') }, 'kiosk.cor: line 10'],
    [{ 'kiosk.cor': undefined }, 'kiosk.sto: its core file is missing; put it in the same folder as kiosk.cor'],
    [{ name: 'kiosk.tim' }, 'give the .sto file'],
  ])('names the file at fault: %#', async (files, message) => {
    await expect(read(twoDemands, files)).rejects.toThrow(message);
  });
});
