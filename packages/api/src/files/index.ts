// For the bundles that load users' own code and files. The root of the package never imports this.
export { placeInSource, placesInStack } from './error-place.js';
export { codeFiles, entriesOf, shownPath } from './folders.js';
export { refuseOversized } from './oversized.js';
export { fingerprintOf, type Watched, watchFiles } from './watch.js';
