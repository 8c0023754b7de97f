/** Evaluates a generated expression, which can use the names of `library`. */
export function link<T>(code: string, library: object): T {
  // eslint-disable-next-line @typescript-eslint/no-implied-eval -- the code is ours, and holds no text from a model
  const make = new Function(
    'library',
    `'use strict';\nconst { ${Object.keys(library).join(', ')} } = library;\nreturn ${code};`,
  );
  return (make as (names: object) => T)(library);
}
