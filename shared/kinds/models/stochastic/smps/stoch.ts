import type { ModelFile } from '../../mip/index.ts';
import { foresightChecker, targetsOf } from '../outcomes.ts';
import { changeChecker, probabilityFault, type StochasticData } from '../schema.ts';
import { combinations, type Entry, EntryReader } from './entries.ts';
import { type Line, type Section, sectionsOf } from './lines.ts';
import type { StagedTables } from './time.ts';

interface Outcome {
  block: string;
  outcome: string;
  probability: number;
  /** With more than two stages: the one from which it is known, and for a scenario what it is until then. */
  stage?: number;
  parent?: Outcome;
  line: Line;
  /** By the number changed. They include those that it inherits. */
  entries: Map<string, Entry>;
}

const sectionsRead = ['INDEP', 'BLOCKS', 'SCENARIOS'];
const sectionsRefused = ['CHANCE', 'ICC', 'NODES', 'DISTRIB', 'SIMPLE', 'ROBUST', 'PLINQUAD'];
const scenarioBlock = 'scenarios';

export function stochSections(text: string): Section[] {
  return sectionsOf(text, ['STOCH', 'NAME', ...sectionsRead, ...sectionsRefused]);
}

export function readStoch(
  sections: Section[],
  core: ModelFile,
  tables: StagedTables,
  note: (text: string) => void,
): Pick<StochasticData, 'outcomes' | 'changes'> {
  const reader = new StochReader(core, tables, note);
  for (const section of sections) reader.read(section);
  for (const [block, outcomes] of reader.blocks) {
    const listed = [...outcomes.values()];
    const fault = probabilityFault(
      block,
      listed.map(({ probability }) => probability),
    );
    if (fault) listed[0].line.fail(fault);
  }
  const outcomes = [...reader.blocks.values()].flatMap((block) => [...block.values()]);
  return {
    outcomes: outcomes.map(({ block, outcome, probability, stage, parent }) => ({
      block,
      outcome,
      probability,
      ...(stage && { stage }),
      ...(parent && { parent: parent.outcome }),
    })),
    changes: outcomes.flatMap(({ block, outcome, entries }) =>
      [...entries.values()].map((entry) => ({ block, outcome, ...entry })),
    ),
  };
}

/** All three kinds of section come down to independent blocks: an INDEP entry is one, and so are all SCENARIOS. */
class StochReader {
  readonly blocks = new Map<string, Map<string, Outcome>>();
  private readonly unknownStages = new Set<string>();
  private readonly entries: EntryReader;
  private readonly faultOf: ReturnType<typeof changeChecker>;
  private readonly foresightOf: ReturnType<typeof foresightChecker>;
  private readonly stageNames: string[];

  constructor(
    core: ModelFile,
    tables: StagedTables,
    private readonly note: (text: string) => void,
  ) {
    this.entries = new EntryReader(core);
    this.faultOf = changeChecker(tables);
    this.foresightOf = foresightChecker({ ...tables, coefficients: core.data.coefficients });
    this.stageNames = tables.stageNames;
  }

  read({ heading, lines }: Section): void {
    const { keyword } = heading;
    if (sectionsRefused.includes(keyword)) heading.fail(`section ${keyword} is not supported`);
    if (!sectionsRead.includes(keyword)) {
      lines.at(0)?.fail(`expected one of ${sectionsRead.join(', ')}, found "${lines[0].words[0]}"`);
      return;
    }
    const options = heading.words.slice(1).map((word) => word.toUpperCase());
    const other = options.find((word) => word !== 'DISCRETE' && !Object.hasOwn(combinations, word));
    if (other) heading.fail(`${other} distributions are not supported, only DISCRETE ones`);
    this.entries.combine = combinations[options.find((word) => word !== 'DISCRETE') ?? 'REPLACE'];

    let current: Outcome | undefined;
    const opener = keyword === 'BLOCKS' ? 'BL' : 'SC';
    for (const line of lines) {
      const names = this.entries.namesIn(line);
      if (keyword === 'INDEP') this.add(this.openIndependent(line, names), line, names);
      else if (line.keyword === opener) current = opener === 'BL' ? this.openBlock(line) : this.openScenario(line);
      else {
        const outcome = current ?? line.fail(`expected a line that starts with ${opener}`);
        this.add(outcome, line, names);
        if (line.words.length > names + 1) this.add(outcome, line, names + 2);
        if (line.words.length > names + 3) line.fail('expected at most two values on a line');
      }
    }
  }

  /** `column row value [stage] probability` */
  private openIndependent(line: Line, names: number): Outcome {
    const { words } = line;
    if (words.length < names + 2 || words.length > names + 3) {
      line.fail('expected a column, a row, a value, perhaps a stage, and a probability');
    }
    const opened = this.open(line, words.slice(0, names).join(' '), words.length - 1);
    return words.length === names + 3 ? this.knownFrom(opened, words[names + 1]) : opened;
  }

  /** `BL block [stage] probability`. What a later outcome does not list stays as in the block's first. */
  private openBlock(line: Line): Outcome {
    if (line.words.length < 3) line.fail('expected BL, a block, its stage and a probability');
    const [first] = this.blocks.get(line.words[1])?.values() ?? [];
    const opened = this.open(line, line.words[1], line.words.length - 1, first);
    return line.words.length > 3 ? this.knownFrom(opened, line.words[2]) : opened;
  }

  /** `SC name parent probability stage` */
  private openScenario(line: Line): Outcome {
    if (line.words.length < 4) line.fail('expected SC, a scenario, its parent, a probability and a stage');
    const [, name, parentName] = line.words;
    const earlier = this.blocks.get(scenarioBlock);
    if (earlier?.has(name)) line.fail(`scenario "${name}" is listed twice`);
    const parent = earlier?.get(parentName);
    if (!parent && !/^'?ROOT'?$/i.test(parentName))
      line.fail(`"${parentName}" is neither ROOT nor an earlier scenario`);
    const opened = this.open(line, scenarioBlock, 3, parent, name);
    if (this.stageNames.length === 2) return opened;
    const stage = this.stageNamed(line.words.at(4) ?? '');
    if (!stage) line.fail(`expected the stage at which "${name}" branches, one of ${this.stageNames.join(', ')}`);
    return Object.assign(opened, { stage, parent });
  }

  /** Published files do not always call their stages as the time file does. With two stages it makes no difference. */
  private knownFrom(outcome: Outcome, stageName: string): Outcome {
    if (this.stageNames.length === 2) return outcome;
    outcome.stage = this.stageNamed(stageName);
    if (outcome.stage || this.unknownStages.has(stageName)) return outcome;
    this.unknownStages.add(stageName);
    this.note(
      `The time file has no stage "${stageName}". Its blocks are taken to be known from the first stage that they change.`,
    );
    return outcome;
  }

  private stageNamed(name: string): number | undefined {
    const index = this.stageNames.indexOf(name.replace(/^'(.*)'$/, '$1'));
    return index < 0 ? undefined : Math.max(2, index + 1);
  }

  private open(line: Line, block: string, probabilityAt: number, parent?: Outcome, name?: string): Outcome {
    const probability = line.numberAt(probabilityAt, 'a probability');
    if (probability < 0 || probability > 1) line.fail(`expected a probability from 0 to 1, found ${probability}`);
    const outcomes = this.blocks.get(block) ?? new Map<string, Outcome>();
    const outcome = name ?? String(outcomes.size + 1);
    const opened = { block, outcome, probability, line, entries: new Map(parent?.entries) };
    this.blocks.set(block, outcomes.set(outcome, opened));
    return opened;
  }

  private add({ block, outcome, entries, stage = 2, parent }: Outcome, line: Line, position: number): void {
    for (const entry of this.entries.read(line, position)) {
      const change = { block, outcome, ...entry };
      const fault =
        this.faultOf(change) ?? this.foresightOf(change, stage, () => [...(parent?.entries.values() ?? [])]);
      if (fault) line.fail(fault);
      // The latest goes last, so that it wins over an inherited change that overlaps it.
      const key = targetsOf(change).join();
      entries.delete(key);
      entries.set(key, entry);
    }
  }
}
