export { readMatrix } from './reader.js';
export { MATRIX_SPANS, writeMatrix } from './writer.js';
export type { MatrixText } from './writer.js';
