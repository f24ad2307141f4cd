import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { getRequestListener } from '@hono/node-server';
import { Hono } from 'hono';
import { InputError } from '../../shared/support/errors.ts';
import { catalogueWith, type PluginFlag } from '../catalogue.ts';
import { createDashboard } from '../dashboard/routes.ts';
import { localBackend, remoteBackend } from './backends.ts';
import { ownSiteOnly } from './guard.ts';

export interface ServerSettings extends PluginFlag {
  port: number;
  jobs: number;
  api?: string;
}

const refusals: Record<string, string> = { EADDRINUSE: 'is in use', EACCES: 'is not open to this user' };

export async function startServer({
  port,
  jobs,
  api,
  plugin,
}: ServerSettings): Promise<{ url: string; close(): Promise<void> }> {
  if (!Number.isInteger(port) || port < 0 || port > 65535) throw new InputError('--port must be from 0 to 65535');
  if (!Number.isInteger(jobs) || jobs < 1) throw new InputError('--jobs must be a whole number above 0');
  const catalogue = await catalogueWith(plugin);
  const backend = api === undefined ? localBackend(catalogue, jobs) : remoteBackend(api);
  const app = new Hono()
    .use(ownSiteOnly)
    .route('/', createDashboard(backend, catalogue))
    .all('*', ({ req }) => backend.fetch(req.raw));

  const server = createServer(getRequestListener(app.fetch, { overrideGlobalObjects: false }));
  try {
    await once(server.listen(port, '127.0.0.1'), 'listening');
  } catch (error) {
    await backend.close?.();
    const refusal = refusals[(error as NodeJS.ErrnoException).code ?? ''];
    throw refusal ? new InputError(`port ${port} ${refusal}; choose another with --port`) : error;
  }
  backend.start?.();
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    async close() {
      server.close();
      server.closeAllConnections();
      await backend.close?.();
    },
  };
}
