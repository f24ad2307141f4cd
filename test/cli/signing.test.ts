import { createHash, createHmac } from 'node:crypto';
import { afterEach, expect, it, vi } from 'vitest';
import { connect } from '../../cli/remote/connect.ts';

afterEach(() => {
  vi.unstubAllEnvs();
  vi.unstubAllGlobals();
});

const sha256 = (text) => createHash('sha256').update(text).digest('hex');
const hmac = (key, text) => createHmac('sha256', key).update(text).digest();

/** No request leaves the process. */
function catchRequests(...answers) {
  const requests = [];
  vi.stubEnv('AWS_PROFILE', undefined);
  vi.stubEnv('AWS_ACCESS_KEY_ID', 'DUMMY');
  vi.stubEnv('AWS_SECRET_ACCESS_KEY', 'dummy');
  vi.stubEnv('AWS_SESSION_TOKEN', 'token');
  vi.stubGlobal('fetch', async (request) => requests.push(request) && (answers.shift() ?? Response.json({})));
  return requests;
}

it("signs for execute-api in the API's region, as Signature Version 4 prescribes", async () => {
  const requests = catchRequests();
  await connect('https://abc.execute-api.eu-west-1.amazonaws.test/').call('POST', '/jobs?b=x+y&a=1', { name: 'été' });
  const [{ headers }] = requests;
  const [, scope, names, signature] = /Credential=DUMMY\/(\S+), SignedHeaders=(\S+), Signature=(\w+)/.exec(
    headers.get('authorization'),
  );
  expect(scope).toMatch(/^\d{8}\/eu-west-1\/execute-api\/aws4_request$/);
  expect(names.split(';')).toEqual(expect.arrayContaining(['host', 'x-amz-date', 'x-amz-security-token']));
  const signed = names
    .split(';')
    .map((name) => `${name}:${headers.get(name)}\n`)
    .join('');
  const canonical = ['POST', '/jobs', 'a=1&b=x%20y', signed, names, sha256(await requests[0].text())].join('\n');
  const text = ['AWS4-HMAC-SHA256', headers.get('x-amz-date'), scope, sha256(canonical)].join('\n');
  expect(signature).toBe(hmac(scope.split('/').reduce(hmac, 'AWS4dummy'), text).toString('hex'));
});

it('sends no credentials to a link, to loopback or in the clear', async () => {
  const requests = catchRequests(new Response(null, { status: 303, headers: { location: 'https://bucket.test/r' } }));
  await connect('https://abc.execute-api.eu-west-1.amazonaws.test').result('7');
  await connect('http://127.0.0.1:1').status('7');
  expect(requests.map(({ headers }) => headers.has('x-amz-security-token'))).toEqual([true, false, false]);
  expect(() => connect('http://api.test')).toThrow(/only over https/);
  expect(() => connect('api.test')).toThrow(/not the URL of an API/);
});
