import { readdirSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../shared/support/errors.ts';
import { readInstanceFile } from '../support/instances.ts';
import { inlineRuntime } from '../support/solve.ts';

const root = 'test/fixtures/cases';

async function outcomeOf(file, words) {
  const flag = (name) => (words.includes(name) ? words[words.indexOf(name) + 1] : undefined);
  const runtime = inlineRuntime();
  try {
    const instance = await readInstanceFile(file, { kind: flag('--kind') });
    const { id } = await runtime.jobs.submit(instance, { method: flag('--method'), timeLimit: 3, workers: 1 });
    return await runtime.follow(id);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { refusal: error.message.replaceAll(file, '').replaceAll(basename(file), ''), notes: [] };
  } finally {
    await runtime.close();
  }
}

/** By the words that open a right answer. A bare number is a proven optimum. */
const checks = {
  refused: ({ refusal }, pattern) => refusal !== undefined && new RegExp(pattern, 'i').test(refusal),
  noted: ({ notes }, pattern) => notes.some((note) => new RegExp(pattern, 'i').test(note)),
  infeasible: ({ status }) => status === 'infeasible',
  'a plan': ({ plan }) => Boolean(plan),
  'at most': ({ plan, objective, bound }, most) => plan && Math.max(objective, bound ?? -Infinity) <= most * 1.0002,
  'at least': ({ plan, objective, bound }, least) => plan && Math.min(objective, bound ?? Infinity) >= least * 0.9998,
  '': ({ status, objective }, value) =>
    status === 'optimal' && Math.abs(objective - value) <= 2e-4 * Math.max(1, Math.abs(value)),
};

describe.each(readdirSync(root))('%s', (group) => {
  const [, ...lines] = readFileSync(`${root}/${group}/cases.tsv`, 'utf8').trim().split('\n');
  it.each(lines.map((line) => line.split('\t')))('%s %s gives %s', async (name, flags, answers) => {
    const outcome = await outcomeOf(`${root}/${group}/${name}`, flags.split(' '));
    const isRight = answers.split(' | ').some((answer) => {
      const form = Object.keys(checks).find((start) => answer.startsWith(start));
      return checks[form](outcome, answer.slice(form.length).trim());
    });
    expect(isRight, JSON.stringify({ ...outcome, plan: undefined })).toBe(true);
  });
});
