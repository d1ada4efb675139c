export { confirmRemoval, showTrashActions } from './removal.ts';
