import workspace from '../../eslint.config.js';

// What a release wrote stays as it is, whatever rules come later.
export default [{ ignores: ['reports/', 'stored/'] }, ...workspace];
