import { InputError } from '../../../../support/errors.ts';
import { indexBy } from '../../../../tables/schema.ts';
import type { ModelFile } from '../../mip/index.ts';
import type { StochasticData } from '../schema.ts';
import { type Line, sectionsOf } from './lines.ts';

export interface StagedTables extends Pick<StochasticData, 'variables' | 'constraints'> {
  stageNames: string[];
}

/** Gives each of the core's variables and constraints its stage, from either form of the time file. */
export function readTime(text: string, { data, objective }: ModelFile, note: (text: string) => void): StagedTables {
  const sections = sectionsOf(text, ['TIME', 'NAME', 'PERIODS', 'ROWS', 'COLUMNS']);
  const linesOf = (name: string): Line[] => sections.find(({ heading }) => heading.keyword === name)?.lines ?? [];
  const periods = linesOf('PERIODS');
  if (periods.length < 2) throw new InputError(`expected at least two stages under PERIODS, found ${periods.length}`);
  const stageNames = periods.map(({ words }) => words[words.length - 1]);
  const repeated = stageNames.findIndex((name, stage) => stageNames.indexOf(name) < stage);
  if (repeated >= 0 && periods.length > 2) periods[repeated].fail(`stage "${stageNames[repeated]}" is listed twice`);

  const [columnOf, rowOf] = [indexBy(data.variables, 'variable'), indexBy(data.constraints, 'constraint')];
  const find = (line: Line, name: string, what: 'column' | 'row'): number => {
    const position = (what === 'row' ? rowOf : columnOf)(name);
    const isKnown = position >= 0 || (what === 'row' && name === objective);
    return isKnown ? position : line.fail(`${what} "${name}" is not in the core file`);
  };
  const stagesOf = (what: 'column' | 'row', names: string[]): number[] => {
    const listed = linesOf(`${what.toUpperCase()}S`);
    if (listed.length === 0) {
      const starts = periods.map((line) => {
        if (line.words.length !== 3) line.fail("expected a stage's first column, its first row and its name");
        return find(line, line.words[what === 'column' ? 0 : 1], what);
      });
      const early = starts.findIndex((start, stage) => stage > 1 && start < starts[stage - 1]);
      if (early >= 0) periods[early].fail(`its first ${what} comes before that of the stage above it`);
      return names.map(
        (_, position) =>
          1 +
          Math.max(
            0,
            starts.findLastIndex((start) => start <= position),
          ),
      );
    }
    const stages = names.map(() => 0);
    for (const line of listed) {
      const [name, stage] = line.words;
      if (!stageNames.includes(stage)) line.fail(`expected a ${what} and one of the stages ${stageNames.join(', ')}`);
      const position = find(line, name, what);
      if (position >= 0) stages[position] = stageNames.indexOf(stage) + 1;
    }
    if (stages.includes(0)) throw new InputError(`${what} "${names[stages.indexOf(0)]}" is given no stage`);
    return stages;
  };

  const columnStages = stagesOf(
    'column',
    data.variables.map(({ variable }) => variable),
  );
  const rowStages = stagesOf(
    'row',
    data.constraints.map(({ constraint }) => constraint),
  );
  const listedStages = [...rowStages];
  // A row that holds a later variable cannot be checked until that is decided, wherever the file lists it.
  for (const { constraint, variable } of data.coefficients) {
    rowStages[rowOf(constraint)] = Math.max(rowStages[rowOf(constraint)], columnStages[columnOf(variable)]);
  }
  const moved = data.constraints.filter((_, row) => rowStages[row] > listedStages[row]);
  if (moved.length > 0 && periods.length > 2)
    note(
      `Rows that hold a variable of a later stage were moved to that stage: ${moved.length}, such as "${moved[0].constraint}".`,
    );
  return {
    stageNames,
    variables: data.variables.map((row, position) => ({ ...row, stage: columnStages[position] })),
    constraints: data.constraints.map((row, position) => ({ ...row, stage: rowStages[position] })),
  };
}
