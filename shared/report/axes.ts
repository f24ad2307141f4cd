import type * as Plot from '@observablehq/plot';
import type { Axis } from '../planning/pictures/picture.ts';
import { range } from '../support/arrays.ts';
import { shorten } from './labels.ts';

export const frame = { height: 320, marginLeft: 76, marginRight: 20, marginTop: 30, marginBottom: 44 };

export function numberAxis({ label, log, range }: Axis): Plot.ScaleOptions {
  return {
    label,
    labelAnchor: 'center',
    labelArrow: 'none',
    ...(range && { domain: range }),
    ...(log ? { type: 'log', tickFormat: ',~f' } : { type: 'linear' }),
  };
}

export function upright(axis: Axis): Plot.ScaleOptions {
  return { ...numberAxis(axis), labelAnchor: 'top', tickSize: 0 };
}

/** Each period's number stands under its middle. */
export function periodAxis(periods: number, label: string): Plot.ScaleOptions {
  const shown = range(periods).filter((period) => period % Math.ceil(periods / 36) === 0);
  const ticks = shown.map((period) => period + 0.5);
  return { ...numberAxis({ label }), ticks, tickSize: 0, tickFormat: (middle: number) => String(middle + 0.5) };
}

/** Bands go by position, since names may repeat. */
export function namedBands(names: string[], height: number): Plot.ScaleOptions {
  const domain = range(names.length);
  const ticks = domain.filter((band) => band % Math.ceil(14 / height) === 0);
  const tickFormat = (band: number): string => shorten(names[band]);
  return { type: 'band', domain, ticks, tickFormat, label: null, tickSize: 0, padding: 0.18 };
}
