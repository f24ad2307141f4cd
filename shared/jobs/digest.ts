import { createHash } from 'node:crypto';

/** Names content. The lengths keep ("ab", "c") apart from ("a", "bc"). */
export function digest(...parts: (string | Uint8Array)[]): string {
  const hash = createHash('sha256');
  for (const part of parts) hash.update(`${part.length} `).update(part);
  return hash.digest('hex').slice(0, 32);
}
