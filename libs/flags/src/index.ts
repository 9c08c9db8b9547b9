export {
  aFlagName,
  aFlagPattern,
  declareFlag,
  isFlagDeclared,
  listFlags,
  liveSwitches,
  matchesFlag,
  setFlag,
} from './flags.js';
