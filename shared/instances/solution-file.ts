import { InputError } from '../support/errors.ts';

export type Values = Map<string, number>;

const number = String.raw`[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?`;
/** `name value`, with SCIP's objective coefficient behind, or with CBC's index in front and reduced cost behind. */
const entries = [
  new RegExp(`^(\\S+)\\s+(${number})(?:\\s+\\(obj:.*\\))?$`, 'i'),
  new RegExp(`^(?:\\*\\*)?\\s*\\d+\\s+(\\S+)\\s+(${number})\\s+${number}$`, 'i'),
];
const remark =
  /^(#|$|=obj=|solution status:|objective value:|(optimal|stopped|infeasible|integer infeasible)\b.* objective value)/i;

/** Reads a `.sol` file as HiGHS, SCIP, Gurobi, CBC, CPLEX or MIPLIB writes it. What it leaves out is 0. */
export function readSolution(text: string): Values {
  const values: Values = new Map();
  const lines = text.split(/\r\n?|\n/).map((line) => line.trim());
  const isXml = lines[0].startsWith('<');
  const [from, to] = lines[0] === 'Model status' ? columnLines(lines) : [0, lines.length];
  for (let at = from; at < to; at++) {
    const fail = (message: string): never => {
      throw new InputError([{ place: `line ${at + 1}`, message }]);
    };
    if (isXml ? !lines[at].startsWith('<variable ') : remark.test(lines[at])) continue;
    const found = isXml
      ? /\bname="([^"]*)".*\bvalue="([^"]*)"/.exec(lines[at])
      : entries.map((entry) => entry.exec(lines[at])).find(Boolean);
    const [, name, value] = found ?? fail(`expected a name and its value, found "${lines[at].slice(0, 60)}"`);
    if (!Number.isFinite(Number(value))) fail(`the value of "${name}" is not a number`);
    if (values.has(name)) fail(`"${name}" is listed twice`);
    values.set(name, Number(value));
  }
  if (values.size === 0 && !/objective value/i.test(text)) throw new InputError('this file holds no solution');
  return values;
}

/** HiGHS lists rows and duals in the same way, further down. */
function columnLines(lines: string[]): [from: number, to: number] {
  const from = lines.findIndex((line) => /^# Columns \d+$/.test(line)) + 1;
  if (from === 0) throw new InputError('this file holds no solution');
  const to = from + Number(lines[from - 1].split(' ')[2]);
  if (to > lines.length || !lines[to - 1]) throw new InputError('this file is cut short');
  return [from, to];
}

/** In the form that Gurobi and SCIP take as a start. */
export function writeSolution(objective: number, values: Iterable<[string, number]>): string {
  const lines = Array.from(values, ([name, value]) => `${name.replace(/\s/g, '_')} ${value}\n`);
  return `# Objective value = ${objective}\n${lines.join('')}`;
}
