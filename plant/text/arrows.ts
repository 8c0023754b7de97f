export interface Span {
  start: number;
  end: number;
}

/** The text with its strings blanked, so that nothing in them is taken for syntax. */
export const withoutStrings = (text: string): string =>
  text.includes('"') ? text.replace(/"(?:[^"\\\n]|\\.)*"/g, (string) => '"'.repeat(string.length)) : text;

/** cpfg's arrow wins, because `-` and `>` are also a symbol and the start of a context. */
export function findArrow(text: string, equalsIsArrow: boolean): Span | undefined {
  const match = /-->|-o>/.exec(text) ?? /→|⇒|->/.exec(text);
  if (match) return { start: match.index, end: match.index + match[0].length };
  return equalsIsArrow ? findEquals(text) : undefined;
}

function findEquals(text: string): Span | undefined {
  let depth = 0;
  for (const { 0: token, index } of text.matchAll(/[({})]|[<>!=]=|=\s*\]|=>?/g)) {
    if ('({'.includes(token)) depth++;
    else if (')}'.includes(token)) depth--;
    else if (depth === 0 && (token === '=' || token === '=>'))
      return { start: index, end: index + token.length };
  }
  return undefined;
}
