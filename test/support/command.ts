import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll } from 'vitest';

/** A folder that is removed after the test file. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'lotfan-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Starts the built command. The promise gives its exit code and output; `child` is the process. */
export function commandIn(folder, env = {}) {
  return (...words) => {
    const child = spawn(process.execPath, [resolve('dist/lotfan.js'), ...words.map(String)], {
      cwd: folder,
      env: { ...process.env, LOTFAN_HOME: join(folder, 'home'), ...env },
    });
    const output = { stdout: '', stderr: '' };
    for (const stream of ['stdout', 'stderr']) {
      child[stream].setEncoding('utf8').on('data', (text) => {
        output[stream] += text;
      });
    }
    const ended = new Promise((done) => child.on('close', (code) => done({ code, ...output })));
    return Object.assign(ended, { child, output });
  };
}
