/** The pattern of a number as C's scanf reads it, which is how vlab's files and programs write them. */
export const DECIMAL = String.raw`[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?`;

const EVERY_DECIMAL = new RegExp(DECIMAL, 'g');

export const numbersIn = (text: string): number[] => (text.match(EVERY_DECIMAL) ?? []).map(Number);
