/** For numbers and for lists of them. */
export function assertNear(t, actual, expected, tolerance, label = '') {
  const [ours, wanted] = [actual, expected].map((value) =>
    typeof value === 'number' ? [value] : [...value],
  );
  const isNear =
    ours.length === wanted.length && ours.every((value, i) => Math.abs(value - wanted[i]) <= tolerance);
  t.true(isNear, `${label} ${ours.join(', ')} should be within ${tolerance} of ${wanted.join(', ')}`);
}

export const sum = (values) => values.reduce((a, b) => a + b, 0);
export const mean = (values) => sum(values) / values.length;
