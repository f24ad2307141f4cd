import fc from 'fast-check';
import { expect, it } from 'vitest';
import { RecourseLp } from '../../../shared/methods/benders/recourse-lp.ts';
import { solveSmallMip } from '../../../shared/methods/benders/small-mip.ts';
import { ModelBuilder, terms } from '../../../shared/model/builder.ts';
import { range, sum } from '../../../shared/support/arrays.ts';
import { Random } from '../../../shared/support/random.ts';
import { expectClose } from '../../support/solve.ts';

/** Clients go to servers, which the links open. Overload has a price, or is forbidden. */
function randomServers(seed) {
  const random = new Random(seed);
  const fraction = random.below(2) ? () => 0 : () => random.next();
  const open = Float64Array.from(range(3), () => Number(random.below(4) > 0));
  const clients = range(3 + random.below(5)).map(() =>
    range(3).map(() => ({ load: 1 + random.below(12), cost: fraction() - random.below(15) })),
  );
  return { open, clients, capacity: 6 + random.below(12) + fraction(), price: [2, 100, Infinity][random.below(3)] };
}

function modelOf({ open, clients, capacity, price }) {
  const builder = new ModelBuilder();
  const links = [...open].map(() => builder.binary());
  const served = clients.map((client) => client.map(({ cost }) => builder.integer({ cost, lower: -0.5, upper: 1.5 })));
  for (const choices of served) builder.equal(terms(choices), 1);
  for (const [server, link] of links.entries()) {
    const overload = price < Infinity ? [[-1, builder.continuous({ cost: price })]] : [];
    const loads = clients.map((client, place) => [client[server].load, served[place][server]]);
    builder.atMost([...loads, ...overload, [-capacity, link]], 0);
  }
  return builder.build();
}

function enumerate({ open, clients, capacity, price }) {
  const costs = range(3 ** clients.length).map((code) => {
    const excess = [...open].map((isOpen) => -capacity * isOpen);
    const own = clients.map((client, place) => {
      const server = Math.floor(code / 3 ** place) % 3;
      excess[server] += client[server].load;
      return client[server].cost;
    });
    return sum(own) + sum(excess.map((amount) => (amount > 0 ? price * amount : 0)));
  });
  return Math.min(...costs);
}

it('agrees with enumeration, and leaves the bounds as they were', () => {
  const property = fc.property(fc.noBias(fc.nat()).map(randomServers), (servers) => {
    const model = modelOf(servers);
    const lp = new RecourseLp(model, { links: Int32Array.of(0, 1, 2), varying: [] });
    const { bound, values } = solveSmallMip(model, lp, servers.open, { secondsLeft: () => 10 });
    const optimum = enumerate(servers);
    expect(model).toEqual(modelOf(servers));
    if (optimum === Infinity) return void expect([bound, values]).toEqual([Infinity, undefined]);
    expectClose(bound, optimum);
    expectClose(sum(values.map((value, column) => value * model.cost[column])), optimum);
  });
  fc.assert(property, { seed: 1, numRuns: 400 });
});

it('gives up on integers without bounds that branching never settles', () => {
  const builder = new ModelBuilder();
  builder.equal(
    [
      [2, builder.integer({ cost: 1 })],
      [-2, builder.integer()],
    ],
    1,
  );
  const model = builder.build();
  const lp = new RecourseLp(model, { links: new Int32Array(), varying: [] });
  expect(solveSmallMip(model, lp, new Float64Array(), { secondsLeft: () => 10 })).toBeUndefined();
});
