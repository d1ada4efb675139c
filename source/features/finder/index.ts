export { stopSearch } from './searches.ts';
export { listedName, shownSearch, withRenamedHits } from './state.ts';
