// The statements that keep serial numbers are marked, and cut out of the code of a plant that has none.

const [OPEN, CLOSE] = ['/*<*/', '/*>*/'];
const MARKED = /\/\*<\*\/.*?\/\*>\*\//g;

/** `statement` is on one line. */
export const ifNumbered = (statement: string): string => `${OPEN}${statement}${CLOSE}`;

export const unnumbered = (code: string): string => code.replace(MARKED, '');
