import { randomBytes } from 'node:crypto';
import { availableParallelism, cpus, totalmem } from 'node:os';
import manifest from '../../package.json' with { type: 'json' };
import { digest } from '../jobs/digest.ts';
import { checkOptions, type JobOptions, parseOptions } from '../jobs/options.ts';
import type { Tariff } from '../jobs/usage.ts';
import { groupBy } from '../support/arrays.ts';
import { InputError, inFile } from '../support/errors.ts';
import { type LabelledEntry, spelledOut } from './entries.ts';
import { findInstances, matcher, mostRuns } from './instances.ts';
import {
  type BenchInstance,
  type BenchRecord,
  type BenchRun,
  type BenchServices,
  benchmarkIdFor,
  optionsKey,
} from './record.ts';
import { matchReferences } from './reference.ts';
import type { Suite } from './suite.ts';
import type { Benchmark } from './view.ts';

const jobsAtOnceInTheCloud = 20;

/** Spells a suite out into runs, all of them missing, and refuses what could never run. */
export async function planBenchmark(suite: Suite, services: BenchServices): Promise<BenchRecord> {
  const { tariff } = services;
  const found = await Promise.all(suite.instances.map((source) => findInstances(source, services, suite.kind)));
  const { references, notes } = matchReferences(
    suite.reference,
    found.flat().map(({ name }) => name),
  );
  const instances = found.flat().map((instance, index) => ({ ...instance, reference: references[index] }));
  const methods = suite.methods.flatMap(spelledOut);
  refuseRepeats(
    'instance',
    instances.map(({ name }) => name),
  );
  refuseRepeats('seed', suite.seeds.map(String));
  refuseRepeats(
    'method',
    methods.map(({ label }) => label),
    '; give each entry its own "label"',
  );

  const runs: BenchRun[] = [];
  for (const entry of methods) {
    const matches = matcher(entry.only ?? ['**']);
    const chosen = [...instances.entries()].filter(([, { name }]) => !entry.only || matches(name));
    if (runs.length + chosen.length * suite.seeds.length > mostRuns) {
      throw new InputError(`a benchmark has at most ${mostRuns} runs; split the suite`);
    }
    const options = await inFile(`method ${entry.label}`, () => optionsFor(entry, suite, chosen, services));
    for (const [instance, { origin }] of chosen) {
      for (const seed of suite.seeds) {
        const { label: method, outside } = entry;
        const key = digest(outside ?? manifest.version, JSON.stringify(origin), optionsKey({ ...options, seed }));
        const state = 'error' in origin ? ({ state: 'failed', error: origin.error } as const) : undefined;
        runs.push({ instance, method, outside, options: { ...options, seed }, key, state: 'missing', ...state });
      }
    }
  }

  const mostWorkers = Math.max(...runs.map(({ options }) => options.workers));
  const fitting = Math.max(1, Math.floor(availableParallelism() / mostWorkers));
  const { name, description, perInstance, maxDollars, concurrency = tariff ? jobsAtOnceInTheCloud : fitting } = suite;
  return {
    id: benchmarkIdFor(name),
    ...{ name, description, perInstance, concurrency, maxDollars, notes, instances },
    state: 'planned',
    startedAt: new Date().toISOString(),
    salt: randomBytes(4).toString('hex'),
    dollars: 0,
    platform: platformOf(tariff),
    targets: methods.flatMap(({ label, target }) => (target ? [{ method: label, target }] : [])),
    // Instance by instance, so that a benchmark that is cut short still compares the methods.
    runs: runs.sort((one, other) => one.instance - other.instance),
  };
}

/** Keeps what an earlier start has done or is doing. Its failures are tried again. */
export function carryOver(plan: BenchRecord, earlier: BenchRecord | undefined): BenchRecord {
  const kept = groupBy(
    earlier?.runs.filter(({ state }) => state === 'done' || state === 'running') ?? [],
    ({ key }) => key,
  );
  const runs = plan.runs.map((run) => {
    const before = kept.get(run.key)?.shift();
    return before ? { ...before, instance: run.instance, method: run.method } : run;
  });
  if (!earlier || !runs.some(({ state }) => state === 'done')) return { ...plan, runs };
  // The report must name the machines that the figures came from.
  const hardware = new Set(earlier.platform.hardware.split('; '));
  if (runs.some(({ state }) => state === 'missing')) hardware.add(plan.platform.hardware);
  return { ...plan, runs, platform: { ...plan.platform, hardware: [...hardware].join('; ') } };
}

function refuseRepeats(what: string, names: string[], advice = ''): void {
  const repeated = [...groupBy(names, (name) => name)].find(([, copies]) => copies.length > 1);
  if (repeated) throw new InputError(`the ${what} "${repeated[0]}" is listed twice${advice}`);
}

/** A method that suits only some kinds of a mixed suite fails the rows of the others. */
async function optionsFor(
  { label, only, target, outside, ...own }: LabelledEntry,
  suite: Suite,
  chosen: [number, BenchInstance][],
  { limits, catalogue }: BenchServices,
): Promise<JobOptions> {
  if (chosen.length === 0) throw new InputError(`no instance matches ${only?.join(', ')}`);
  const raw = { ...suite.options, ...own, settings: { ...suite.options.settings, ...own.settings } };
  if (outside)
    return parseOptions({ ...raw, settings: {}, workers: own.workers ?? 1, simulate: undefined }, { limits });
  const kinds = chosen.flatMap(([, { origin }]) => {
    if ('error' in origin) return [];
    return ['generate' in origin ? origin.generate : origin.upload.kind];
  });
  const [kind] = kinds;
  const isOneKind = kind !== undefined && kinds.every((other) => other === kind);
  return isOneKind ? checkOptions(await catalogue.named(kind), raw, { limits }) : parseOptions(raw, { limits });
}

function platformOf(tariff: Tariff | undefined): Benchmark['platform'] {
  const hardware = tariff
    ? `cloud functions, ${tariff.orchestratorGigabytes.toFixed(1)} GB to orchestrate and ${tariff.workerGigabytes.toFixed(1)} GB a worker`
    : `${availableParallelism()} cores of ${cpus()[0]?.model.trim() ?? 'a processor'}, ${Math.round(totalmem() / 2 ** 30)} GB`;
  return {
    lotfan: manifest.version,
    highs: manifest.dependencies.highs,
    node: process.versions.node,
    hardware: `${hardware} (${process.platform} ${process.arch})`,
  };
}
