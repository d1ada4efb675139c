export { openViewer } from './window.ts';
