export { requestQuit } from './quit.ts';
