import { clamp, range, sum } from '../../../support/arrays.ts';
import type { Random } from '../../../support/random.ts';
import { type Furnace, lastOf, leastDays } from './furnace.ts';
import type { Campaign } from './timeline.ts';

/** A move starts from a campaign drawn at random. It edits a copy of the list, and replaces what it changes. */
interface Site {
  furnace: Furnace;
  campaigns: Campaign[];
  index: number;
  random: Random;
}

type Move = (site: Site) => void;

function nearby({ campaigns, index, random }: Site, reach: number): number {
  const distance = random.integer(1, random.integer(1, reach));
  return clamp(index + random.pick([-distance, distance]), 0, campaigns.length - 1);
}

function lengthen(campaigns: Campaign[], index: number, days: number): void {
  if (index >= 0) campaigns[index] = { ...campaigns[index], days: campaigns[index].days + days };
}

/** The campaign of a substrate before or after the site, or -1. */
function sibling({ campaigns, index, random }: Site, substrate: number): number {
  const own = range(campaigns.length).filter((at) => at !== index && campaigns[at].substrate === substrate);
  const [before, after] = [own.findLast((at) => at < index), own.find((at) => at > index)];
  return (random.chance(0.5) ? (before ?? after) : (after ?? before)) ?? -1;
}

const swap: Move = (site) => {
  const { campaigns, index } = site;
  const other = nearby(site, 10);
  [campaigns[index], campaigns[other]] = [campaigns[other], campaigns[index]];
};

const relocate: Move = (site) => {
  const target = nearby(site, 10);
  site.campaigns.splice(target, 0, ...site.campaigns.splice(site.index, site.random.pick([1, 1, 1, 2, 2, 3])));
};

const reverse: Move = ({ campaigns, index, random }) => {
  campaigns.splice(index, 0, ...campaigns.splice(index, random.integer(3, 6)).reverse());
};

const remove: Move = (site) => {
  const { campaigns, index, random } = site;
  if (random.chance(0.5)) lengthen(campaigns, sibling(site, campaigns[index].substrate), campaigns[index].days);
  campaigns.splice(index, 1);
};

/** A new campaign, which may take its days from a sibling, and may cut the site's campaign in two. */
const insert: Move = (site) => {
  const { furnace, campaigns, index, random } = site;
  const substrate = random.below(furnace.substrates.length);
  const donor = sibling(site, substrate);
  const days = random.next() * 0.6 * campaigns[donor < 0 ? index : donor].days;
  if (random.chance(0.5)) lengthen(campaigns, donor, -days);
  const host = campaigns[index];
  if (random.chance(0.85)) campaigns.splice(index + random.below(2), 0, { substrate, days });
  else {
    const early = random.next() * host.days;
    campaigns.splice(index, 1, { ...host, days: early }, { substrate, days }, { ...host, days: host.days - early });
  }
};

const replace: Move = ({ furnace, campaigns, index, random }) => {
  campaigns[index] = { ...campaigns[index], substrate: random.below(furnace.substrates.length) };
};

/** Gives days to another campaign. Those between move along, some of them over a due date. */
const transfer: Move = (site) => {
  const { campaigns, index, random } = site;
  const other = random.chance(0.4) ? sibling(site, campaigns[index].substrate) : nearby(site, 6);
  const days = random.next() ** 2 * 0.5 * campaigns[index].days;
  lengthen(campaigns, index, -days);
  lengthen(campaigns, other, days);
};

const deck = [swap, swap, relocate, relocate, relocate, reverse, remove, insert, insert, replace, transfer, transfer];

/** The campaigns after a random move. They keep their minimum runs and fill the horizon. */
export function drawMove(furnace: Furnace, before: Campaign[], random: Random): Campaign[] | undefined {
  const edited = [...before];
  const site = { furnace, campaigns: edited, index: random.below(edited.length), random };
  random.pick(deck)(site);
  // Two changes close together can pay where each alone breaks a safety stock.
  if (edited.length > 0 && random.chance(0.25)) random.pick(deck)({ ...site, index: nearby(site, 4) });

  const after: Campaign[] = [];
  for (const campaign of edited) {
    if (after.at(-1)?.substrate === campaign.substrate) lengthen(after, after.length - 1, campaign.days);
    else after.push(campaign);
  }
  const first = after.findIndex((campaign, at) => campaign !== before[at]);
  const last = after.findLastIndex((campaign, at) => campaign !== before[at + before.length - after.length]);
  if (after.length === 0 || (first < 0 && last < 0)) return undefined;
  const from = Math.min(first < 0 ? after.length : first, last + 1) - random.below(3);
  const to = Math.max(first, last) + random.below(3);
  const touched = range(after.length).filter((at) => at >= Math.min(from, after.length - 1) && at <= to);
  return stretched(furnace, after, touched);
}

/** Stretches or shrinks some campaigns, in proportion to their days above the minimum, until all fill the horizon. */
function stretched(furnace: Furnace, campaigns: Campaign[], touched: number[]): Campaign[] | undefined {
  const least = campaigns.map((campaign, at) =>
    campaign === lastOf(campaigns) ? 0 : leastDays(furnace, campaign.substrate, at),
  );
  const spare = campaigns.map(({ days }, at) => Math.max(0, days - least[at]));
  const changing = campaigns.map(({ substrate }, at) =>
    at === 0 ? 0 : furnace.changeoverDays[campaigns[at - 1].substrate][substrate],
  );
  const held = sum(touched.map((at) => spare[at]));
  const free = sum(furnace.days) - sum(changing) - sum(least) - sum(spare) + held;
  if (free < 0 || touched.length === 0) return undefined;
  for (const at of touched) spare[at] = free * (held > 0 ? spare[at] / held : 1 / touched.length);
  return campaigns.map((campaign, at) => ({ ...campaign, days: least[at] + spare[at] }));
}
