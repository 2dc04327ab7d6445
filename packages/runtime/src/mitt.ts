import mittModule from 'mitt';

// mitt's types describe its CommonJS build, so under NodeNext the default import does not look callable.
export const mitt = mittModule as unknown as typeof mittModule.default;
