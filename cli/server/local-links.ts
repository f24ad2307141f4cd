import { randomUUID } from 'node:crypto';
import { problem } from '../../shared/api/problem.ts';
import type { Api, Links } from '../../shared/api/services.ts';
import type { Store } from '../../shared/jobs/store.ts';
import { now } from '../../shared/support/time.ts';

/** What presigned URLs are to a bucket: each link is good for one key, one way, for a while. */
export class LocalLinks implements Links {
  private readonly grants = new Map<string, { method: string; key: string; until: number }>();

  constructor(private readonly store: Store) {}

  async upload(key: string, seconds: number): Promise<string> {
    return this.grant('PUT', key, seconds);
  }

  async download(key: string, seconds: number): Promise<string> {
    return this.grant('GET', key, seconds);
  }

  addRoutes(app: Api): void {
    app.on(['GET', 'PUT'], '/links/:token', async ({ req }) => {
      const { method, key = '', until = 0 } = this.grants.get(req.param('token')) ?? {};
      if (method !== req.method || now() > until) return problem(403, 'this link is not valid, or has expired');
      if (method === 'PUT') {
        await this.store.put(key, new Uint8Array(await req.arrayBuffer()));
        return new Response();
      }
      const stored = await this.store.get(key);
      const type = key.endsWith('.html') ? 'text/html; charset=utf-8' : 'application/json';
      return stored ? new Response(stored.body, { headers: { 'content-type': type } }) : problem(404, 'it is gone');
    });
  }

  private grant(method: string, key: string, seconds: number): string {
    for (const [token, { until }] of this.grants) if (now() > until) this.grants.delete(token);
    const token = randomUUID();
    this.grants.set(token, { method, key, until: now() + seconds });
    return `/links/${token}`;
  }
}
