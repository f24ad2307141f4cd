import { Catalogue } from '../instances/catalogue.ts';

export const builtIn = new Catalogue([
  { name: 'plant', load: async () => (await import('../kinds/lot-sizing/plant/kind.ts')).plant },
  {
    name: 'parallel-lines',
    load: async () => (await import('../kinds/lot-sizing/parallel-lines/kind.ts')).parallelLines,
  },
  { name: 'mip', load: async () => (await import('../kinds/models/mip/kind.ts')).mip, endings: /\.(mps|lp)$/i },
  {
    name: 'stochastic',
    load: async () => (await import('../kinds/models/stochastic/kind.ts')).stochastic,
    endings: /\.(sto|stoch|smps)$/i,
  },
  {
    name: 'continuous-plant',
    load: async () => (await import('../kinds/process-plants/continuous-plant/kind.ts')).continuousPlant,
  },
  { name: 'cutting-stock', load: async () => (await import('../kinds/cutting/cutting-stock/kind.ts')).cuttingStock },
  {
    name: 'capacitated-lots',
    load: async () => (await import('../kinds/lot-sizing/capacitated-lots/kind.ts')).capacitatedLots,
  },
  { name: 'discrete-lots', load: async () => (await import('../kinds/lot-sizing/discrete-lots/kind.ts')).discreteLots },
  {
    name: 'mould-schedule',
    load: async () => (await import('../kinds/lot-sizing/mould-schedule/kind.ts')).mouldSchedule,
  },
  {
    name: 'identical-machines',
    load: async () => (await import('../kinds/lot-sizing/identical-machines/kind.ts')).identicalMachines,
  },
  { name: 'blank-sizes', load: async () => (await import('../kinds/glass/blank-sizes/kind.ts')).blankSizes },
  { name: 'plate-cutting', load: async () => (await import('../kinds/cutting/plate-cutting/kind.ts')).plateCutting },
  { name: 'autoclaves', load: async () => (await import('../kinds/cutting/autoclaves/kind.ts')).autoclaves },
  { name: 'float-cutting', load: async () => (await import('../kinds/glass/float-cutting/kind.ts')).floatCutting },
  { name: 'coating-line', load: async () => (await import('../kinds/glass/coating-line/kind.ts')).coatingLine },
  {
    name: 'product-articles',
    load: async () => (await import('../kinds/process-plants/product-articles/kind.ts')).productArticles,
  },
  {
    name: 'three-level-cutting',
    load: async () => (await import('../kinds/cutting/three-level-cutting/kind.ts')).threeLevelCutting,
  },
  { name: 'paper-mill', load: async () => (await import('../kinds/cutting/paper-mill/kind.ts')).paperMill },
  {
    name: 'packing-sequencing',
    load: async () => (await import('../kinds/cutting/packing-sequencing/kind.ts')).packingSequencing,
  },
  {
    name: 'glass-campaigns',
    load: async () => (await import('../kinds/glass/glass-campaigns/kind.ts')).glassCampaigns,
  },
  { name: 'glass-long-term', load: async () => (await import('../kinds/glass/glass-long-term/kind.ts')).glassLongTerm },
  {
    name: 'moulded-pulp',
    load: async () => (await import('../kinds/process-plants/moulded-pulp/kind.ts')).mouldedPulp,
  },
  { name: 'soft-drinks', load: async () => (await import('../kinds/process-plants/soft-drinks/kind.ts')).softDrinks },
  {
    name: 'bottling-shifts',
    load: async () => (await import('../kinds/process-plants/bottling-shifts/kind.ts')).bottlingShifts,
  },
]);
