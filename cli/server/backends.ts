import { randomUUID } from 'node:crypto';
import { availableParallelism } from 'node:os';
import { createApi } from '../../shared/api/app.ts';
import { ApiClient } from '../../shared/api/client.ts';
import { problem } from '../../shared/api/problem.ts';
import { sweepBenchmarks } from '../../shared/bench/hooks.ts';
import type { Catalogue } from '../../shared/instances/catalogue.ts';
import { sweep } from '../../shared/jobs/sweep.ts';
import { toFailure } from '../../shared/support/errors.ts';
import { repeat } from '../../shared/support/time.ts';
import { homeStore, LocalRuntime } from '../local/runtime.ts';
import { connect } from '../remote/connect.ts';
import { LocalLinks } from './local-links.ts';

/** The API behind a server. */
export interface Backend {
  /** Where jobs run, in words. */
  place: string;
  fetch(request: Request): Response | Promise<Response>;
  client: ApiClient;
  /** Called once the server is listening. */
  start?(): void;
  close?(): Promise<void>;
}

/** Threads start only as jobs ask for them. */
const mostWorkers = 256;
const secondsBetweenSweeps = 3;
const quietSeconds = 60;
const secondsPerTurn = 30;

function logError(error: unknown): void {
  console.error(process.env.LOTFAN_DEBUG ? error : `error: ${toFailure(error).message}`);
}

export function localBackend(catalogue: Catalogue, jobsAtOnce: number): Backend {
  const store = homeStore();
  const runtime = new LocalRuntime({
    store,
    catalogue,
    workers: jobsAtOnce * mostWorkers,
    jobsAtOnce,
    timing: { turn: secondsPerTurn },
    onError: logError,
  });
  const links = new LocalLinks(store);
  const services = {
    ...runtime.services,
    limits: { workers: mostWorkers },
    defaults: { workers: Math.max(1, Math.floor(availableParallelism() / jobsAtOnce)) },
  };
  const app = createApi({ ...services, links, onError: logError });
  links.addRoutes(app);

  const closing = new AbortController();
  let sweeping: Promise<void> | undefined;
  const sweepAll = async (quiet: number): Promise<void> => {
    await sweep(services, quiet).catch(logError);
    await sweepBenchmarks(services).catch(logError);
  };
  return {
    place: 'this machine',
    fetch: app.fetch,
    client: new ApiClient('http://localhost', { catalogue, fetch: async (request) => app.fetch(request) }),
    start() {
      sweeping = sweepAll(0).then(() => repeat(secondsBetweenSweeps, closing.signal, () => sweepAll(quietSeconds)));
    },
    async close() {
      closing.abort();
      await sweeping;
      await runtime.close();
    },
  };
}

export function remoteBackend(url: string): Backend {
  const client = connect(url);
  return {
    place: new URL(url).host,
    client,
    async fetch(request) {
      const { pathname, search } = new URL(request.url);
      const body = new Uint8Array(await request.arrayBuffer());
      // The client repeats a request that fails, which must not start a second job.
      const headers = { 'idempotency-key': request.headers.get('idempotency-key') ?? randomUUID() };
      try {
        const answer = await client.request(request.method, pathname + search, body.length ? body : undefined, headers);
        const kept = [...answer.headers].filter(([name]) => ['content-type', 'location'].includes(name));
        return new Response(answer.body, { status: answer.status, headers: kept });
      } catch (error) {
        return problem(502, toFailure(error).message);
      }
    },
  };
}
