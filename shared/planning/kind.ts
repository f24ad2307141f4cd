import type { z } from 'zod';
import type { Method } from '../methods/method.ts';
import type { Plan, Problem, Units } from '../methods/problem.ts';
import type { Fault } from '../support/errors.ts';
import type { Random } from '../support/random.ts';
import type { Data, Row, Schema } from '../tables/schema.ts';
import type { Answers } from './answers/answer-table.ts';
import type { Measures } from './measures.ts';
import type { Picture } from './pictures/picture.ts';
import type { Replanning } from './replanning.ts';

/** `tiny` is solved at once, `small` is proven in seconds, and `large` is the source paper's largest class. */
export const sizes = ['tiny', 'small', 'medium', 'large'] as const;
export type Size = (typeof sizes)[number];

/** A user's file, from a disk or a bucket. */
export interface SourceFile {
  name: string;
  bytes: Uint8Array;
  /** The file given with `--structure`. */
  structure?: SourceFile;
  /** A file in the same folder, for formats that come in several files. */
  sibling?(name: string): Promise<SourceFile | undefined>;
}

/** A public file format that reads into a kind's tables. */
export interface Format<D> {
  name: string;
  /** True only if the file is clearly of this format. */
  recognises(text: string, fileName: string): boolean;
  /** `note` hears of what had to be assumed. */
  read(text: string, file: SourceFile, note: (text: string) => void): D | Promise<D>;
}

/** An instance with numbers that solvers can be trusted with. */
export interface Rescaled<D> {
  data: D;
  /** Absent if it is as it was. */
  units?: Units;
  doubt?: string;
}

/** For instances that are too large to be held as rows of objects. */
export interface Packing<D> {
  isPacked(data: object): boolean;
  /** Undefined if the table is not a packed one. */
  rowCount(data: D, table: string): number | undefined;
  toBytes(data: D): Uint8Array;
  /** Refuses damaged bytes. With `isOwn` they are from our own store, and their content is not checked again. */
  fromBytes(bytes: Uint8Array, isOwn: boolean): D;
}

export interface Kind<D extends Data = Data> {
  name: string;
  summary: string;
  instance: Schema;
  plan: Schema;
  /** Impossible data that the schema cannot see. */
  faults(data: D): Fault[];
  /** Fills in what the user may leave for us to work out. It must be quick, and give the same every time. */
  complete?(data: D, note: (text: string) => void): D;
  /** When the kind is named and none recognises the file, the first is tried. */
  formats: Format<D>[];
  /** Of a plugin's kind. The built-in ones have theirs in `examples/`. */
  example?: object;
  generate(size: Size, random: Random): D;
  /** Generators for the kind's other papers and extensions, chosen with `--variant`. */
  variants?: Record<string, (size: Size, random: Random) => D>;
  /** `--set` options that shape the problem, whatever the method. */
  settings?: z.ZodObject;
  /** The measures in which its data may come in any unit. `rescale` is for kinds whose numbers have no names. */
  measures?: Measures;
  rescale?(data: D, settings: Record<string, unknown>): Rescaled<D>;
  packing?: Packing<D>;
  /** For a kind whose plan is the values of its variables. `planOf` gives nothing for names that are not its own. */
  solutions?: {
    planOf(data: D, values: Map<string, number>): Plan | undefined;
    valuesOf(plan: Plan): [variable: string, value: number][];
  };
  /** Entries for the details of an optimal result, worked out within `seconds`. */
  sensitivity?(data: D, plan: Plan, settings: Record<string, unknown>, seconds: number): Record<string, Row[]>;
  /** Of data that is legal, but perhaps not what was meant. They become the result's notes. */
  remarks?(data: D): string[];
  /** Must be quick: build models on first use. */
  problem(data: D, settings: Record<string, unknown>): Problem;
  methods: Method[];
  replanning?: Replanning<D>;
  /** What the report shows of a plan that keeps every rule. */
  pictures?(data: D, plan: Plan): Picture[];
  /** Tables that follow from such a plan, beside or in place of those that its pictures bring. */
  answers?(data: D, plan: Plan): Answers;
  /** Those that get a page of their own, for the shop floor. Each has the columns that head a group of its rows. */
  printouts?: Record<string, string[]>;
}
