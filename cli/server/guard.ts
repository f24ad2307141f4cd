import type { MiddlewareHandler } from 'hono';
import { problem } from '../../shared/api/problem.ts';
import { scriptSource } from '../../shared/report/script.ts';
import { loopbackHosts } from '../remote/connect.ts';

const policy = [
  "default-src 'none'",
  `script-src 'self' ${scriptSource}`,
  "connect-src 'self'",
  "img-src 'self'",
  "style-src 'unsafe-inline'",
  "form-action 'self'",
  "base-uri 'none'",
  "frame-ancestors 'none'",
].join('; ');

/**
 * The server asks for no password, so no other site may reach it through the user's browser: neither directly, which
 * shows in Origin, nor by pointing its own name at this machine, which shows in Host.
 */
export const ownSiteOnly: MiddlewareHandler = async (context, next) => {
  const { host = '', origin, 'sec-fetch-site': site, 'sec-fetch-mode': mode } = context.req.header();
  if (!loopbackHosts.includes(host.toLowerCase().replace(/:\d+$/, ''))) {
    return problem(403, 'this server answers only to localhost and 127.0.0.1');
  }
  const isEmbedded = (site === 'cross-site' || site === 'same-site') && mode !== 'navigate';
  if (isEmbedded || (origin !== undefined && origin !== `http://${host}`)) {
    return problem(403, 'this server does not answer pages of other sites');
  }
  await next();
  context.header('content-security-policy', policy);
  context.header('x-content-type-options', 'nosniff');
  context.header('cache-control', 'no-store');
};
