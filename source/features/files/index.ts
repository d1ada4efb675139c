export { editFiles } from './edit.ts';
export { actionFinder, identify, openFiles } from './open.ts';
export { screenHost } from './screen-host.ts';
