import { ApiClient } from '../../shared/api/client.ts';
import { builtIn } from '../../shared/catalogue/built-in.ts';
import { InputError } from '../../shared/support/errors.ts';
import { once } from '../../shared/support/once.ts';

export const loopbackHosts = ['localhost', '127.0.0.1', '[::1]'];

/** A client for a deployed API, signing with the usual AWS credentials, or for "lotfan serve", which needs none. */
export function connect(url: string): ApiClient {
  const address = URL.canParse(url) ? new URL(url) : undefined;
  if (!address || !['http:', 'https:'].includes(address.protocol)) {
    throw new InputError(`"${url}" is not the URL of an API; it should start with https://`);
  }
  const base = address.origin + address.pathname;
  if (loopbackHosts.includes(address.hostname)) return new ApiClient(base, { catalogue: builtIn });
  if (address.protocol !== 'https:') throw new InputError(`${url}: signed requests are sent only over https`);
  const signer = once(async () => (await import('./sign.ts')).signerFor(address));
  return new ApiClient(base, { catalogue: builtIn, sign: async (request) => (await signer())(request) });
}
