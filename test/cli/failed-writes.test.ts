import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { describe, expect, it } from 'vitest';
import { scratchFolder } from '../support/command.ts';

const folder = scratchFolder();
const solve = `"${process.execPath}" "${resolve('dist/lotfan.js')}" solve "${resolve('examples/mip.json')}" --workers 1`;
const env = { ...process.env, LOTFAN_HOME: join(folder, 'home') };
const shell = (line) => spawnSync('bash', ['-o', 'pipefail', '-c', line], { cwd: folder, env, encoding: 'utf8' });
const lastLine = (text) => JSON.parse(text.trim().split('\n').at(-1));

describe.skipIf(!existsSync('/dev/full'))('the plan', () => {
  it('reaches --out after its reader has gone', () => {
    shell(`${solve} --out piped 2>&1 | head -1`);
    expect(JSON.parse(readFileSync(join(folder, 'piped/result.json'), 'utf8')).status).toBe('optimal');
  });

  it('reaches standard output when progress cannot be written', () => {
    const { status, stdout } = shell(`${solve} --json 2>/dev/full`);
    expect([status, lastLine(stdout).status]).toEqual([0, 'optimal']);
  });

  it('reaches standard output when the store takes nothing', () => {
    const { status, stdout, stderr } = shell(`trap '' XFSZ; ulimit -f 0; ${solve}`);
    expect([status, lastLine(stdout).status]).toEqual([1, 'optimal']);
    expect(stderr).toMatch(/error: .*home: .*not stored whole/);
  });

  it('reaches standard output when --out is full', () => {
    mkdirSync(join(folder, 'full'));
    symlinkSync('/dev/full', join(folder, 'full/result.json'));
    const { status, stdout, stderr } = shell(`${solve} --out full`);
    expect([status, lastLine(stdout).status]).toEqual([1, 'optimal']);
    expect(stderr).toContain('result.json: the disk is full');
  });

  it('does not pass for delivered when standard output is full', () => {
    const { status, stderr } = shell(`${solve} --json >/dev/full`);
    expect([status, stderr]).toEqual([1, expect.stringContaining('cannot write to standard output: the disk is full')]);
  });
});
