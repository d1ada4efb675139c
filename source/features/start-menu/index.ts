export { type Landing, landingOfFiles, landingOfItem, spotAt } from './dropping.ts';
export { groupHere } from './editing.ts';
export { itemWith } from './menu.ts';
export { showEntryMenu } from './running.ts';
