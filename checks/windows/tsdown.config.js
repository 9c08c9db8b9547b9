import { library } from '../../tsdown.base.js';

export default library(undefined, { format: 'esm' });
