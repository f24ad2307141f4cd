import { InputError } from '../support/errors.ts';

/** Text as editors save it: UTF-8 or UTF-16 with or without a byte-order mark, or else the Western Windows code page. */
export function decodeText(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0))
    return new TextDecoder('utf-16le').decode(bytes);
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0))
    return new TextDecoder('utf-16be').decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder('windows-1252').decode(bytes);
  }
}

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const { message } = error as SyntaxError;
    const position = message.includes('end of JSON') ? text.length : Number(/position (\d+)/.exec(message)?.[1]);
    const place = Number.isNaN(position) ? undefined : `line ${text.slice(0, position).split('\n').length}`;
    throw new InputError([
      { place, message: `not valid JSON: ${message.replace(/ at position.*/, '').replace(/\s+/g, ' ')}` },
    ]);
  }
}
