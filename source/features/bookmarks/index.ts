export { loadBookmarks } from './state.ts';
