import { once } from '../../support/once.ts';

/** Units convert within their family. A pallet is a family of its own, since nothing says how many cases it holds. */
export interface Unit {
  name: string;
  sort: 'clock' | 'calendar' | 'length' | 'bulk' | 'thing' | 'money' | 'share';
  family: string;
  /** In seconds, millimetres, grams or litres. */
  size: number;
}

const day = 86_400;

/** The first spelling is the name. A plural s is left out. */
const families: [Unit['sort'], family: string, sizes: Record<string, number>][] = [
  [
    'clock',
    'time',
    { 's sec second sek sekunden': 1, 'min minute m mn minuten minuto': 60, 'h hr hour std stunden': 3600 },
  ],
  ['calendar', 'time', { 'day d tage': day, 'week wk w wochen': 7 * day, 'month mo mth m': 30.4375 * day }],
  ['calendar', 'time', { quarter: 91.3125 * day, 'year yr y annum': 365.25 * day }],
  ['calendar', 'shift', { shift: 1 }],
  [
    'length',
    'length',
    { 'mm millimetre millimeter': 1, 'cm centimetre centimeter': 10, dm: 100, 'm metre meter': 1000 },
  ],
  ['length', 'length', { km: 1e6, 'in inch inche " ”': 25.4, "ft foot feet '": 304.8, 'yd yard': 914.4 }],
  ['bulk', 'mass', { mg: 0.001, 'g gram': 1, 'kg kilo kilogram': 1000, 't tonne mt': 1e6, kt: 1e9 }],
  ['bulk', 'mass', { 'lb pound': 453.59237, 'oz ounce': 28.349523125 }],
  ['bulk', 'volume', { ml: 0.001, cl: 0.01, 'l litre liter ltr': 1, 'hl hectolitre': 100, 'm3 cbm': 1000 }],
  ['bulk', 'area', { 'm2 sqm': 1, 'ft2 sqft': 0.09290304 }],
  // These differ from country to country.
  ['bulk', 'ton', { ton: 1 }],
  ['bulk', 'gallon', { 'gallon gal': 1 }],
  ['thing', 'piece', { 'piece pc pce ea item stk': 1, 'dozen doz': 12 }],
  ['share', 'share', { '% percent pct': 0.01 }],
  ['money', 'EUR', { 'EUR € euro': 1 }],
  ['money', 'USD', { 'USD $ us$ dollar': 1 }],
  ['money', 'GBP', { 'GBP £ pound': 1 }],
];

const packs =
  'bag bar batch board bottle box can carton case coil crate drum load pack pallet reel roll sheet tray truck';

/** Not all there are: ALL, TOP and TRY are words too. */
const currencies = 'AUD BRL CAD CHF CNY CZK DKK HKD HUF IDR INR JPY KRW MXN NOK NZD PLN RON SEK SGD THB ZAR';

const bySpelling = once(() => {
  const units = new Map<string, Unit[]>();
  const all: typeof families = [
    ...families,
    ...packs.split(' ').map((pack): (typeof families)[number] => ['thing', pack, { [pack]: 1 }]),
    ...currencies.split(' ').map((code): (typeof families)[number] => ['money', code, { [code]: 1 }]),
  ];
  for (const [sort, family, sizes] of all) {
    for (const [spellings, size] of Object.entries(sizes)) {
      const unit = { name: spellings.split(' ')[0], sort, family, size };
      for (const spelling of spellings.toLowerCase().split(' '))
        units.set(spelling, [...(units.get(spelling) ?? []), unit]);
    }
  }
  return units;
});

/** All that a word in small letters may mean: m is a metre, a minute or a month. */
export function unitsSpelt(word: string): Unit[] {
  const singulars = word.length > 2 ? [word, word.replace(/s$/, ''), word.replace(/(?<=x|ch)es$/, '')] : [word];
  return [...new Set(singulars.flatMap((spelling) => bySpelling().get(spelling) ?? []))];
}

const multiples: [RegExp, number][] = [
  [/^(k|thousands?|tsd|['’]?000s?|x?1[,.']?000s?)$/, 1000],
  [/^(hundreds?|x?100s?)$/, 100],
  [/^(millions?|mio|mln)$/, 1e6],
  [/^(cents?|ct|¢|pence)$/, 0.01],
];

export function multipleSpelt(word: string): number | undefined {
  return multiples.find(([spelling]) => spelling.test(word))?.[1];
}

/** Words that change no number. */
export function isNeutral(word: string): boolean {
  return /^(units?|periods?|changeovers?|setups?|lots?|runs?|cuts?|objects?|orders?|rotations?|number|no|of|a|and|x|optional|required)$/.test(
    word,
  );
}
