import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, vi } from 'vitest';
import { S3Store } from '../../functions/aws/s3-store.ts';
import { startCloud } from '../../infra/emulator/cloud.ts';
import { ApiClient } from '../../shared/api/client.ts';
import { load } from '../../shared/jobs/objects.ts';
import { generateInstance, kindNamed } from '../support/instances.ts';

export function generated(kind, size = 'tiny', seed = 1) {
  return generateInstance(kindNamed(kind), size, seed);
}

export function eventually(check) {
  return vi.waitFor(check, { timeout: 100_000, interval: 100 });
}

/** Synthesizes into `assembly`, which fails if cdk-nag objects, and runs the stack with a short lease. */
export async function emulatedCloud(assembly, context = {}) {
  const CDK_CONTEXT_JSON = JSON.stringify(context);
  await promisify(execFile)(process.execPath, ['dist/cdk-app.js'], {
    env: { ...process.env, CDK_OUTDIR: assembly, CDK_CONTEXT_JSON },
  });
  const [logs, calls] = [[], new Map()];
  const cloud = await startCloud({
    assembly,
    environment: {
      LOTFAN_TIMING: JSON.stringify({ lease: 4, heartbeat: 0.5, checkpoint: 0.3, grace: 5, patience: 10 }),
    },
    onLog: ({ text, ...source }) => logs.push({ ...source, ...(text.startsWith('{') ? JSON.parse(text) : { text }) }),
    onCall: (call) => calls.set(JSON.stringify(call), call),
  });
  const store = new S3Store(cloud.storage.s3, cloud.bucket);
  return {
    ...cloud,
    logs,
    calls,
    store,
    api: new ApiClient(cloud.url),
    upload: (path, content) => store.put(`inbox/${path}`, Buffer.from(content)),
    /** The receipt and the result in the outbox, once the upload's job has ended. */
    outcomeOf: (path) =>
      eventually(async () => {
        const receipt = await load(store, `outbox/${path}/job.json`);
        expect(['finished', 'failed', 'cancelled']).toContain(receipt?.state);
        return { receipt, result: await load(store, `outbox/${path}/result.json`) };
      }),
  };
}
