// Other tools write names that the LP format forbids, such as "Saint-Malo" and "1_steel". The format would read these as
// a subtraction and a coefficient, so the whole file is asked which is meant.

const numeric = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
const leadingNumber = /^(\d+\.?\d*|\.\d+)(e[-+]?\d+)?/i;
const bracketed = /\[[^\]\r\n]*\]|\([^)\r\n]*\)/g;
/** A quick test that most files fail: a hyphen between two words, or a word that starts with digits. */
const mayHaveOddNames = /(?:[^\se\d<>=:+\-([,]|[^\s\d.]e|[a-df-z_][\d.]+e?)-\w|\s\d+[a-df-z_]/i;
const declarations = /^[ \t]*(bounds?|generals?|gen|integers?|binary|binaries|bin|semi-continuous|semis?)[ \t]*$/im;

export interface OddNames {
  names: Set<string>;
  /** Read as arithmetic, though they could be names. */
  doubtful: Set<string>;
}

export function oddNamesIn(text: string): OddNames {
  const odd: OddNames = { names: new Set(), doubtful: new Set() };
  const content = text.replace(/\\.*/g, '');
  if (!mayHaveOddNames.test(content)) return odd;
  const counts = new Map<string, number>();
  const certain = new Set<string>();
  const declaredFrom = declarations.exec(content)?.index ?? Infinity;
  let [before, hasSpacedCoefficient] = ['', false];
  for (const { 0: token, index } of content.matchAll(/[^\s<>=]+|[<>=]+|[\r\n]/g)) {
    const word = token.replace(/^[-+]/, '');
    if (isWord(word)) {
      counts.set(word, (counts.get(word) ?? 0) + 1);
      hasSpacedCoefficient ||= numeric.test(before) && /^[a-z_]/i.test(token);
      // No arithmetic is allowed in a declaration, and no second number after a coefficient.
      if (index > declaredFrom || (numeric.test(before) && /^\d/.test(token))) certain.add(word);
    }
    before = token;
  }

  const bare = (word: string): string => word.replace(leadingNumber, '');
  const alone = new Set([...counts.keys()].filter((word) => piecesOf(word).length === 1));
  const aloneOrTimes = new Set([...alone].map(bare));
  // A tool puts blanks around every sign, and between a coefficient and its name.
  const isSpaced =
    /\s[-+]\s/.test(content) && ![...counts.keys()].some((word) => /\+/.test(word.replace(bracketed, '')));
  const isFromPulp = /^\\\* .* \*\\\s+M(in|ax)imize\s/.test(text) && !/^\\\* Problem: /.test(text);
  for (const [word, count] of counts) {
    const pieces = piecesOf(word);
    if (pieces.length > 1) {
      const strangers = pieces.filter((piece) => !aloneOrTimes.has(bare(piece)) || numeric.test(piece));
      const isLikely = strangers.length === pieces.length || (strangers.length > 0 && count > 1);
      if (certain.has(word) || (isSpaced && isLikely)) odd.names.add(word);
      else if (isSpaced && strangers.length > 0) odd.doubtful.add(word);
    } else if (/^\d/.test(word)) {
      const isStranger = !alone.has(bare(word));
      if (certain.has(word) || isFromPulp || (isStranger && bare(word)[0] === '_')) odd.names.add(word);
      else if (isStranger && hasSpacedCoefficient && isSpaced) odd.doubtful.add(word);
    }
  }
  return odd;
}

/** Neither a number, a label nor an operator. */
function isWord(word: string): boolean {
  return /^[\p{L}\d_]/u.test(word) && !numeric.test(word) && !/:$|:[-+.\de]+$|\*|^semi-continuous$/i.test(word);
}

/** What the format would subtract from each other. */
function piecesOf(word: string): string[] {
  const masked = word
    .replace(bracketed, (group) => group.replaceAll('-', '\0'))
    .replace(leadingNumber, (number) => number.replace('-', '\0'));
  return masked.split('-').map((piece) => piece.replaceAll('\0', '-'));
}
