export { always, scaling, switching } from './arexx.ts';
