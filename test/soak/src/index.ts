export { measureBacklog } from './backlog.js';
export { soak } from './soak.js';
