import { basename } from 'node:path';
import { type Command, Option } from 'commander';
import type { SolveOptions } from '../../shared/jobs/options.ts';
import { addSetting, instanceCommand, toNumber } from '../arguments.ts';
import { consoleFollower, type OutputFlags, showNote, showResult } from '../console.ts';
import { makeFolder, type ReadOptions, readInstanceFile } from '../files.ts';
import { readStart } from '../plan-file.ts';
import { apiOption, type SiteFlags, siteAt } from '../site.ts';

type Flags = ReadOptions & OutputFlags & SiteFlags & Omit<SolveOptions, 'settings'> & { set?: Record<string, string> };

export function addSolve(program: Command): void {
  instanceCommand(program, 'solve')
    .description('solve an instance')
    .option('--method <method>', 'see "lotfan kinds" (default: auto)')
    .option('--set <key=value>', 'a setting of the method; may be repeated', addSetting)
    .option('--start <plan>', 'begin from a result.json, a plan as xlsx, CSV or .sol, or the id of a job')
    .option('--freeze <periods>', "keep the start plan's first periods", toNumber)
    .option('--highs <key=value>', 'an option for HiGHS; may be repeated', addSetting)
    .option('--time-limit <seconds>', 'wall clock (default: 60)', toNumber)
    .option('--gap <gap>', 'the relative gap at which a plan is optimal (default: 1e-4)', toNumber)
    .option('--workers <count>', 'how many solves run at once (default: one per core)', toNumber)
    .option('--seed <seed>', 'for the random choices (default: 1)', toNumber)
    .addOption(
      new Option('--fan-out <when>', 'whether tiny tasks go through the queue too').choices(['auto', 'always']),
    )
    .option('--max-tasks <count>', 'stop after this many queued tasks', toNumber)
    .option('--max-dollars <amount>', 'stop at this estimated cost, in the cloud', toNumber)
    .option('--simulate', 'run on --workers virtual Lambda workers, on a virtual clock')
    .addOption(
      new Option(
        '--latencies <of>',
        'for --simulate: Lambda, Lambda with warm workers, or this machine (default: cloud)',
      ).choices(['cloud', 'warm', 'local']),
    )
    .addOption(apiOption())
    .option('--out <folder>', 'write the result there')
    .option('--json', 'print the result as one JSON object')
    .action(async (file: string, { kind, structure, json, out, set, api, plugin, ...options }: Flags) => {
      const site = await siteAt({ api, plugin });
      const instance = await readInstanceFile(site.catalogue, file, { kind, structure });
      const start = await readStart(options.start, await site.catalogue.named(instance.kind), instance, showNote);
      // A bad folder should be heard of before the solve, not after it.
      if (out) await makeFolder(out);
      const result = await site.solve(
        instance,
        { ...options, start, settings: set },
        consoleFollower(),
        basename(file),
      );
      await showResult(result, { json, out }, site);
    });
}
