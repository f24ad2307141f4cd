import type { Answers } from '../answers/answer-table.ts';

/** Pictures as plain data. A kind says what to show, and the report draws it. */
export type Picture = Lanes | Stacks | Lines | Bars;

interface Captioned {
  title: string;
  /** How to read it, in a sentence. */
  about?: string;
  /** The figures behind it, for the result, the report and the workbook. */
  tables?: Answers;
}

/** Spans along lanes: a Gantt chart, or cutting patterns. */
export interface Lanes extends Captioned {
  type: 'lanes';
  axis: string;
  /** The axis is that many periods, and period 1 runs from 0 to 1. */
  periods?: number;
  lanes: string[];
  spans: Span[];
}

export interface Span {
  /** A position in `lanes`. */
  lane: number;
  start: number;
  end: number;
  /** What it is, such as a product. One name has one colour throughout a report. */
  name: string;
  /** Drawn in grey: a changeover, a stop, trim. */
  isLoss?: boolean;
  /** Shown under the pointer. */
  note?: string;
}

/** Amounts piled up in each period, such as stock. Negative ones hang below the axis. */
export interface Stacks extends Captioned {
  type: 'stacks';
  unit: string;
  /** Values by period. */
  layers: { name: string; values: number[]; isLoss?: boolean }[];
  limit?: { name: string; values: number[] };
}

export interface Lines extends Captioned {
  type: 'lines';
  x: Axis;
  y: Axis;
  /** Each value holds until the next point. */
  steps?: boolean;
  lines: { name: string; points: (readonly [x: number, y: number])[] }[];
}

export interface Axis {
  label: string;
  log?: boolean;
  /** What lies outside is cut off. */
  range?: [number, number];
}

export interface Bars extends Captioned {
  type: 'bars';
  bars: { name: string; value: number; note?: string }[];
}
