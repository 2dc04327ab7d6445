export { connectMatrix, default } from './bundle.js';
export type { MatrixOptions } from './config.js';
