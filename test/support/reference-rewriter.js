// A plain, slow rewriter over lists of objects, written from the definitions. It shares no code with the engine.
// A module is { letter, values }. A rule is { left, predecessor, right, test, produce, weight }: its patterns
// are { letter, arity }, and its functions take the matched values in the order left, predecessor, right.

const fits = (module, pattern) => module?.letter === pattern.letter && module.values.length === pattern.arity;

/** The index just past the rest of the branch that `index` is in, or with `step` -1, just before it. */
function branchLimit(word, index, step) {
  const [opens, closes] = step > 0 ? '[]' : '][';
  for (let depth = 0; word[index]; index += step) {
    if (word[index].letter === opens) depth++;
    if (word[index].letter === closes && depth-- === 0) break;
  }
  return index;
}

function leftValues(word, index, patterns, ignored) {
  const values = [];
  for (const pattern of patterns.toReversed()) {
    for (index--; word[index]; index--) {
      if (word[index].letter === ']') index = branchLimit(word, index - 1, -1);
      else if (word[index].letter !== '[' && !ignored.includes(word[index].letter)) break;
    }
    if (!fits(word[index], pattern)) return undefined;
    values.unshift(...word[index].values);
  }
  return values;
}

function rightValues(word, index, patterns, ignored) {
  const values = [];
  for (const pattern of patterns) {
    if (pattern.letter === '=') {
      index = branchLimit(word, index, 1);
      continue;
    }
    for (; word[index]; index++) {
      if (ignored.includes(word[index].letter)) continue;
      if (word[index].letter !== '[' || pattern.letter === '[') break;
      index = branchLimit(word, index + 1, 1);
    }
    if (!fits(word[index], pattern)) return undefined;
    values.push(...word[index++].values);
  }
  return values;
}

function heirs(predecessor, successor) {
  const modules = successor.map((module) => ({ ...module, serial: undefined }));
  for (const { letter, serial } of predecessor) {
    const heir = modules.find((module) => module.letter === letter && !module.isHeir);
    if (heir) Object.assign(heir, { serial, isHeir: true });
  }
  return modules;
}

/** Gives the modules that have no serial number the next ones. */
export const numbered = (word, counter) =>
  word.map(({ letter, values, serial }) => ({ letter, values, serial: serial ?? ++counter.last }));

/** The rules that match `string` at `index`. Their contexts are sought in `word`, around `span`. */
function matches(rules, string, index, word, span, ignored) {
  return rules.flatMap((rule) => {
    const own = string.slice(index, index + rule.predecessor.length);
    if (!rule.predecessor.every((pattern, i) => fits(own[i], pattern))) return [];
    const [from, to] = span ?? [index, index + own.length];
    const [left, right] = [
      leftValues(word, from, rule.left, ignored),
      rightValues(word, to, rule.right, ignored),
    ];
    const values = left && right && [...left, ...own.flatMap((module) => module.values), ...right];
    return values && rule.test(values)
      ? [{ rule, length: own.length, successor: heirs(own, rule.produce(values)) }]
      : [];
  });
}

/** POSIX rand48 from the state 0. */
export function rand48() {
  let state = 0n;
  return () => Number((state = (state * 0x5deece66dn + 0xbn) % 2n ** 48n)) / 2 ** 48;
}

function chosen(candidates, draw) {
  if (draw === undefined) return candidates[0];
  let left = draw * candidates.reduce((total, { rule }) => total + rule.weight, 0);
  return candidates.find(({ rule }) => (left -= rule.weight) <= 0);
}

export function rewrite(word, { rules, decomposition, depth, ignored, random }) {
  const decomposed = (string, span, levels) => {
    const result = [];
    for (let i = 0; i < string.length;) {
      const [match] = levels > 0 ? matches(decomposition, string, i, word, span, ignored) : [];
      result.push(...(match ? decomposed(match.successor, span, levels - 1) : [string[i]]));
      i += match?.length ?? 1;
    }
    return result;
  };
  const result = [];
  for (let i = 0; i < word.length;) {
    const grown = chosen(matches(rules, word, i, word, undefined, ignored), random?.());
    const match = grown ?? matches(decomposition, word, i, word, undefined, ignored)[0];
    if (match) result.push(...decomposed(match.successor, [i, i + match.length], grown ? depth : depth - 1));
    else if (word[i].letter !== '%') result.push(word[i]);
    i = match ? i + match.length : word[i].letter === '%' ? branchLimit(word, i, 1) : i + 1;
  }
  return result;
}
