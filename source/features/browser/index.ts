export { folderItems } from './folder-items.ts';
