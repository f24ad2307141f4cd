import { defaultProvider } from '@aws-sdk/credential-provider-node';
import { Sha256 } from '@smithy/core/checksum';
import { loadConfig, NODE_REGION_CONFIG_FILE_OPTIONS, NODE_REGION_CONFIG_OPTIONS } from '@smithy/core/config';
import { SignatureV4 } from '@smithy/signature-v4';
import { toFailure } from '../../shared/support/errors.ts';

/** Signs for API Gateway. The region is the one in the API's host name, or for a custom domain the configured one. */
export function signerFor({ hostname }: URL): (request: Request) => Promise<Request> {
  const provider = defaultProvider();
  const signer = new SignatureV4({
    service: 'execute-api',
    sha256: Sha256,
    region:
      /\.execute-api\.([a-z0-9-]+)\./.exec(hostname)?.[1] ??
      loadConfig(NODE_REGION_CONFIG_OPTIONS, NODE_REGION_CONFIG_FILE_OPTIONS),
    credentials: () =>
      provider().catch((error) => {
        throw new Error(`no AWS credentials to sign with; set AWS_PROFILE or log in (${toFailure(error).message})`);
      }),
  });
  return async (request) => {
    const url = new URL(request.url);
    const { headers } = await signer.sign({
      method: request.method,
      protocol: url.protocol,
      hostname: url.hostname,
      path: url.pathname,
      query: Object.fromEntries(url.searchParams),
      headers: { ...Object.fromEntries(request.headers), host: url.host },
      body: new Uint8Array(await request.clone().arrayBuffer()),
    });
    return new Request(request, { headers });
  };
}
