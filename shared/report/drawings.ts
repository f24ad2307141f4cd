import * as Plot from '@observablehq/plot';
import * as tolerance from '../model/tolerances.ts';
import { largestOf, withoutNoise } from '../planning/checks.ts';
import type { Bars, Lanes, Lines, Picture, Span, Stacks } from '../planning/pictures/picture.ts';
import { clamp, range } from '../support/arrays.ts';
import { formatAmount } from '../support/words.ts';
import { frame, namedBands, numberAxis, periodAxis, upright } from './axes.ts';
import { type Colours, lineColours } from './colours.ts';
import { marginFor, wrap } from './labels.ts';
import { accent, ink } from './style.ts';

export const width = 1080;
const grid = { stroke: ink, strokeOpacity: 0.1 };

interface Drawing {
  options: Plot.PlotOptions;
  legend: { name: string; colour: string; isLine?: boolean }[];
}

export function drawingOf(picture: Picture, colours: Colours): Drawing {
  if (picture.type === 'lanes') return drawLanes(picture, colours);
  if (picture.type === 'stacks') return drawStacks(picture, colours);
  return picture.type === 'lines' ? drawLines(picture) : drawBars(picture);
}

function drawLanes({ axis, periods, lanes, spans: given }: Lanes, colours: Colours): Drawing {
  const end = periods ?? (given.reduce((latest, span) => Math.max(latest, span.end), 0) || 1);
  // What a solver's rounding leaves has no width, only a note full of digits.
  const spans = given.filter((span) => span.end - span.start > tolerance.rounding * end);
  const legend = legendOf(spans, colours);
  const marginLeft = marginFor(lanes);
  const laneHeight = clamp(Math.floor(480 / lanes.length), lanes.length > 100 ? 4 : 20, 46);
  const pixels = (length: number): number => (length / end) * (width - marginLeft - 20);
  const mostLines = Math.floor((0.82 * laneHeight) / 11);
  const labels = (periods ? runsOf(spans) : spans).flatMap(({ name, isLoss, lane, start, end }) => {
    const lines = wrap(name, pixels(end - start) - 3);
    const fits = !isLoss && lines && lines.length <= mostLines;
    return fits ? [{ name, lane, middle: (start + end) / 2, text: lines.join('\n') }] : [];
  });
  return {
    legend,
    options: {
      height: lanes.length * laneHeight + 50,
      marginLeft,
      marginRight: 20,
      marginTop: 6,
      marginBottom: 44,
      x: { domain: [0, end], ...(periods ? periodAxis(periods, axis) : numberAxis({ label: axis })) },
      y: namedBands(lanes, laneHeight),
      color: { type: 'identity' },
      marks: [
        Plot.gridX(
          periods ? range(periods + 1).filter((line) => line % Math.ceil(periods / 100) === 0) : undefined,
          grid,
        ),
        Plot.barX(spans, {
          y: 'lane',
          x1: 'start',
          x2: 'end',
          fill: ({ name, isLoss }) => colours(name, isLoss),
          title: ({ name, note }) => (note ? `${name}\n${note}` : name),
          render: named(spans),
          stroke: 'white',
          strokeWidth: ({ start, end }) => (pixels(end - start) > 4 ? 0.6 : 0),
        }),
        Plot.text(labels, {
          x: 'middle',
          y: 'lane',
          text: 'text',
          render: named(labels),
          fontSize: 10,
          pointerEvents: 'none',
        }),
      ],
    },
  };
}

/** Gives each drawn thing its name as `data-name`, in a form that needs no escaping. The buffer mends broken Unicode. */
function named(things: { name: string }[]): Plot.RenderFunction {
  return (index, scales, values, dimensions, context, next) => {
    const group = next?.(index, scales, values, dimensions, context) ?? null;
    for (const [position, node] of [...(group?.children ?? [])].entries())
      node.setAttribute('data-name', encodeURIComponent(Buffer.from(things[index[position]].name).toString()));
    return group;
  };
}

/** A lot that goes on into the next period is labelled once. */
function runsOf(spans: Span[]): Span[] {
  const runs: Span[] = [];
  for (const span of spans) {
    const last = runs.at(-1);
    if (last?.lane === span.lane && last.name === span.name && Math.abs(span.start - last.end) < 0.01)
      last.end = span.end;
    else runs.push({ ...span });
  }
  return runs;
}

function drawStacks({ unit, layers, limit }: Stacks, colours: Colours): Drawing {
  const periods = layers[0]?.values.length ?? 1;
  const pieces = layers.flatMap(({ name, values, isLoss }) =>
    values.flatMap((value, period) => (Math.abs(value) > tolerance.used ? [{ name, isLoss, period, value }] : [])),
  );
  const legend = legendOf(pieces, colours);
  if (limit) legend.push({ name: limit.name, colour: ink, isLine: true });
  const ceiling = limit ? [...limit.values, limit.values[periods - 1]] : [];
  return {
    legend,
    options: {
      ...frame,
      x: { domain: [0, periods], ...periodAxis(periods, 'period') },
      y: upright({ label: unit }),
      color: { type: 'identity' },
      marks: [
        Plot.gridY(grid),
        Plot.rectY(pieces, {
          x1: ({ period }) => period + 0.12,
          x2: ({ period }) => period + 0.88,
          y: 'value',
          fill: ({ name, isLoss }) => colours(name, isLoss),
          title: ({ name, period, value }) => `${name}\nperiod ${period + 1}: ${formatAmount(value)} ${unit}`,
        }),
        Plot.ruleY([0]),
        Plot.lineY(ceiling, { curve: 'step-after', stroke: ink, strokeDasharray: '5 4' }),
      ],
    },
  };
}

function drawLines({ x, y, steps, lines }: Lines): Drawing {
  const colours = lineColours();
  const legend = lines.map(({ name }) => ({ name, colour: colours(name), isLine: true }));
  return {
    legend,
    options: {
      ...frame,
      x: numberAxis(x),
      y: { ...upright(y), nice: !y.range && !y.log },
      marks: [
        Plot.gridY(grid),
        lines.map(({ name, points }) =>
          Plot.line(points, {
            stroke: colours(name),
            strokeWidth: 2,
            curve: steps ? 'step-after' : 'linear',
            clip: Boolean(x.range ?? y.range),
          }),
        ),
      ],
    },
  };
}

function drawBars({ bars }: Bars): Drawing {
  const names = bars.map(({ name }) => name);
  const scale = largestOf(bars.map(({ value }) => value));
  const rows = bars.map(({ value, note }, row) => ({
    row,
    value,
    text: formatAmount(withoutNoise(value, scale)) + (note ? ` (${note})` : ''),
  }));
  return {
    legend: [],
    options: {
      height: bars.length * 30 + 4,
      marginTop: 2,
      marginBottom: 2,
      marginLeft: marginFor(names),
      marginRight: marginFor(rows.map(({ text }) => text)) + 10,
      x: { axis: null, domain: rows.every(({ value }) => value === 0) ? [0, 1] : undefined },
      y: namedBands(names, 30),
      marks: [
        Plot.barX(rows, { y: 'row', x: 'value', fill: accent, rx: 2 }),
        Plot.ruleX([0], { strokeOpacity: 0.4 }),
        Plot.text(rows, { y: 'row', x: ({ value }) => Math.max(0, value), text: 'text', textAnchor: 'start', dx: 8 }),
      ],
    },
  };
}

/** In natural order, which also deals the colours in that order; losses last. */
function legendOf(things: { name: string; isLoss?: boolean }[], colours: Colours): Drawing['legend'] {
  const { compare } = new Intl.Collator('en', { numeric: true });
  return [...new Map(things.map((thing) => [`${Boolean(thing.isLoss)} ${thing.name}`, thing]))]
    .sort(([one], [other]) => compare(one, other))
    .map(([, { name, isLoss }]) => ({ name, colour: colours(name, isLoss) }));
}
