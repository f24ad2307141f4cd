/** Light enough for dark labels, and ordered so that neighbours differ. */
const fills = [
  ...['#7fb2dd', '#f6b26b', '#8fcb8a', '#ee8f8f', '#b9a2d8', '#f2dc74', '#7fd0c9', '#f2a9d0', '#c7a589', '#c3d56f'],
  ...['#c0dcf4', '#fbd9b0', '#c8e9c0', '#f9c9c4', '#ddd0f0', '#d9b93e', '#49b3ab', '#d67fb4', '#e3cfb8', '#94ad4f'],
  ...['#5b97d1', '#e8914a', '#5eb274', '#dc6f6a', '#9a86cf', '#faf0b4', '#bdeee8', '#fad8ea', '#b08a63', '#9fb0f0'],
];
const strokes = ['#2f6690', '#e07b27', '#3a9158', '#c8443c', '#7d5bb0', '#1e9c9c', '#b8579a', '#8a6a48', '#8c9420'];
const greys = ['#55616e', '#dde2e8', '#9aa5b1'];

export type Colours = (name: string, isLoss?: boolean) => string;

/** Hands out colours in the order in which names are asked for. */
function dealer(colours: string[]): (name: string) => string {
  const dealt = new Map<string, string>();
  return (name) => {
    const colour = dealt.get(name) ?? colours[dealt.size % colours.length];
    dealt.set(name, colour);
    return colour;
  };
}

export function fillColours(): Colours {
  const [colour, grey] = [dealer(fills), dealer(greys)];
  return (name, isLoss) => (isLoss ? grey(name) : colour(name));
}

export function lineColours(): Colours {
  return dealer(strokes);
}
